using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Disruptions;

/// <summary>The orders that trucks are following, with all that they were planned for.</summary>
/// <param name="Day">Their scenario, which may be a replanned one.</param>
internal sealed record IssuedOrders(Scenario Day, RoadTable Roads, Scheme Scheme, Plan Orders)
{
    private IReadOnlyList<Shortfall>? shortfalls;

    /// <summary>The demand that the orders leave unserved. It throws unless they keep every other rule.</summary>
    public IReadOnlyList<Shortfall> Check() => shortfalls ??= Judge();

    private IReadOnlyList<Shortfall> Judge()
    {
        // A load that is bound for a closed site is what the replan is there to mend.
        var replan = Day.Replan is null ? null : Day.Replan with { DivertsLoads = false };
        var verdict = PlanChecker.Check(Day with { Replan = replan }, Roads, Orders, Scheme);
        var problems = new ProblemList();
        foreach (var breach in verdict.Violations.Where(violation => violation.Rule != PlanChecker.DemandMet).Take(10))
        {
            problems.Add(ProblemCode.BadOrders, "orders", $"they cannot be replanned, since they break {breach.Rule}: {breach.Message}");
        }

        problems.ThrowIfAny();
        return verdict.Shortfalls;
    }
}
