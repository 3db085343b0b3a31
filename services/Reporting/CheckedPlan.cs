using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform;

namespace CwPipeline.Reporting;

internal sealed record CheckedPlan(Plan Plan, PlanFigures Figures, IReadOnlyList<Shortfall> Shortfalls, double ProfitBound)
{
    /// <summary>How much more the best plan could earn at most, as a share of the bound.</summary>
    public double? GapPercent => Math.Abs(ProfitBound) < 1e-6 ? null : Math.Max(0, 100 * (ProfitBound - Figures.Profit) / Math.Abs(ProfitBound));

    /// <param name="bound">The bound that is proven for plans with these shortfalls.</param>
    /// <exception cref="CheckFailedException">If trucks could not drive the plan, or it disproves its own bound.</exception>
    public static CheckedPlan Of(Scenario scenario, RoadTable roads, Plan plan, Scheme scheme, Func<IReadOnlyList<Shortfall>, double> bound)
    {
        var verdict = PlanChecker.Check(scenario, roads, plan, scheme);
        if (!verdict.IsDrivable)
        {
            var breaches = verdict.Violations.Take(10).Select(violation => $"{violation.Rule}: {violation.Message}");
            throw new CheckFailedException(string.Join('\n', breaches.Prepend("the checker refused the solver's plan")));
        }

        var (profit, most) = (verdict.Figures.Profit, bound(verdict.Shortfalls));
        return profit <= most + 1e-6 * (1 + Math.Abs(most))
            ? new CheckedPlan(plan, verdict.Figures, verdict.Shortfalls, Math.Max(most, profit))
            : throw new CheckFailedException($"a plan earns {profit}, over its bound of {most}");
    }
}
