using CwPipeline.Core.Verification;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core;

/// <summary>A whole day's plan, with the checker's figures and a proven bound.</summary>
public sealed class PlanResult
{
    internal PlanResult(Scheme scheme, CheckedPlan plan) =>
        (Scheme, Plan, Figures, ProfitBound, Unserved) = (scheme, plan.Plan, plan.Figures, plan.ProfitBound!.Value, plan.Unserved);

    /// <summary>The scheme that it was planned and priced under.</summary>
    public Scheme Scheme { get; }

    /// <summary>Every truck's orders.</summary>
    public Plan Plan { get; }

    /// <summary>What the plan earns, costs and emits.</summary>
    public PlanFigures Figures { get; }

    /// <summary>Proven: under this scheme, no plan that serves as much at every site earns more.</summary>
    public double ProfitBound { get; }

    /// <summary>The demand that the plan does not meet. Empty if it meets all.</summary>
    public IReadOnlyList<UnservedDemand> Unserved { get; }
}
