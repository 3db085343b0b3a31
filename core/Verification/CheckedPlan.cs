using CwPipeline.Domain;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Verification;

/// <summary>A plan that has passed <see cref="PlanChecker"/>, with the figures that the checker computed.</summary>
/// <param name="ProfitBound">Null where none is proven, as for a replan.</param>
internal sealed record CheckedPlan(Plan Plan, PlanFigures Figures, IReadOnlyList<Shortfall> Shortfalls, double? ProfitBound)
{
    /// <summary>The shortfalls, each with its reason.</summary>
    public IReadOnlyList<UnservedDemand> Unserved { get; init; } = [];

    /// <summary>The result from an exact engine such as HiGHS, if one was used.</summary>
    public EngineVerdict? Engine { get; private init; }

    /// <summary>
    /// The bound from our own certificate, which an audit can recompute. <see cref="ProfitBound"/> may be an engine's tighter one.
    /// </summary>
    public double? CertifiedBound { get; private init; } = ProfitBound;

    /// <summary>How much more the best plan could earn at most, as a share of the bound.</summary>
    public double? GapPercent =>
        ProfitBound is { } bound && Math.Abs(bound) >= 1e-6 ? Math.Max(0, 100 * (bound - Figures.Profit) / Math.Abs(bound)) : null;

    /// <param name="bound">Given the plan's shortfalls, returns the proven bound on profit, if there is one.</param>
    /// <exception cref="CheckFailedException">If trucks could not drive the plan, or it disproves its own bound.</exception>
    public static CheckedPlan Of(Scenario scenario, RoadTable roads, Plan plan, Scheme scheme, Func<IReadOnlyList<Shortfall>, double?> bound)
    {
        var verdict = PlanChecker.Check(scenario, roads, plan, scheme);
        if (!verdict.IsDrivable)
        {
            var violations = verdict.Violations.Take(10).Select(violation => $"{violation.Rule}: {violation.Message}");
            throw new CheckFailedException(string.Join('\n', violations.Prepend("the checker refused the solver's plan")));
        }

        var (profit, upperBound) = (verdict.Figures.Profit, bound(verdict.Shortfalls));
        return upperBound is not { } limit || profit <= limit + 1e-6 * (1 + Math.Abs(limit))
            ? new CheckedPlan(plan, verdict.Figures, verdict.Shortfalls, upperBound < profit ? profit : upperBound)
            : throw new CheckFailedException($"a plan earns {profit}, over its bound of {upperBound}");
    }

    /// <summary>Attaches an exact engine's result, and takes its bound if that is tighter.</summary>
    /// <exception cref="CheckFailedException">If the plan disproves the engine's bound.</exception>
    public CheckedPlan WithEngineVerdict(EngineVerdict? engine) => engine?.Bound is not { } bound ? this with { Engine = engine }
        : Figures.Profit <= bound + 1e-6 * (1 + Math.Abs(bound))
            ? this with { Engine = engine, ProfitBound = Math.Max(Figures.Profit, Math.Min(bound, ProfitBound ?? bound)) }
            : throw new CheckFailedException($"a plan earns {Figures.Profit}, over the bound of {bound} that {engine.Name} gave");
}
