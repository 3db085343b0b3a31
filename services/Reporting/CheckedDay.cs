using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting;

/// <summary>A decision whose plans have all passed the checker. Every output is written from this, with the checker's figures.</summary>
internal sealed record CheckedDay(
    Scenario Scenario, RoadSource RoadSource, int Seed, Scheme Scheme, CheckedPlan Dispatch, IReadOnlyList<UnservedDemand> Unserved, CheckedDesign? Design)
{
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(Scenario.Settings.TimeZone);

    /// <summary>By their names in <c>summary.json</c>.</summary>
    public IReadOnlyList<(string Name, CheckedPlan Plan)> Plans => Design is null
        ? [("dispatch", Dispatch)]
        : [("baseline", Design.Baseline), ("response", Design.Response), ("dispatch", Dispatch)];

    public static async Task<CheckedDay> Load(Decision decision, int seed, DocumentStore store)
    {
        var (scenario, roads) = (await store.Get<Scenario>(decision.ScenarioId), await store.Get<RoadTable>(decision.RoadsId));
        var scheme = await store.Get<Scheme>(decision.SchemeId);
        var dispatch = await Check(decision.Dispatch, scheme);
        var unserved = dispatch.Shortfalls.Count == 0
            ? []
            : new UnservedReasons(await store.Get<Network>(decision.NetworkId), dispatch).Explain();
        var design = decision.Design is { } chosen
            ? new CheckedDesign(chosen, await Check(chosen.Baseline, Scheme.Market), await Check(chosen.Response, scheme))
            : null;
        return new CheckedDay(scenario, roads.Source, seed, scheme, dispatch, unserved, design);

        async Task<CheckedPlan> Check(BoundedPlan bounded, Scheme under) =>
            CheckedPlan.Of(scenario, roads, await store.Get<Plan>(bounded.PlanId), under, bounded.ProfitBound);
    }

    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, zone);
}

internal sealed record CheckedPlan(Plan Plan, PlanFigures Figures, IReadOnlyList<Shortfall> Shortfalls, double ProfitBound)
{
    /// <summary>How much more the best plan could earn at most, as a share of the bound.</summary>
    public double? GapPercent => Math.Abs(ProfitBound) < 1e-6 ? null : Math.Max(0, 100 * (ProfitBound - Figures.Profit) / Math.Abs(ProfitBound));

    /// <exception cref="CheckFailedException">If trucks could not drive the plan, or it disproves its own bound.</exception>
    public static CheckedPlan Of(Scenario scenario, RoadTable roads, Plan plan, Scheme scheme, double profitBound)
    {
        var verdict = PlanChecker.Check(scenario, roads, plan, scheme);
        if (!verdict.IsDrivable)
        {
            var breaches = verdict.Violations.Take(10).Select(violation => $"{violation.Rule}: {violation.Message}");
            throw new CheckFailedException(string.Join('\n', breaches.Prepend("the checker refused the solver's plan, so nothing was written")));
        }

        return verdict.Figures.Profit <= profitBound + 1e-6 * (1 + Math.Abs(profitBound))
            ? new CheckedPlan(plan, verdict.Figures, verdict.Shortfalls, Math.Max(profitBound, verdict.Figures.Profit))
            : throw new CheckFailedException($"a plan earns {verdict.Figures.Profit}, over its bound of {profitBound}, so nothing was written");
    }
}

/// <summary>The paper's measures of the response against the baseline.</summary>
internal sealed record CheckedDesign(Design Chosen, CheckedPlan Baseline, CheckedPlan Response)
{
    public double GovernmentSubsidy => Measures.GovernmentSubsidy(Baseline.Figures.Fees, Response.Figures.Fees, Response.Figures.Bonuses);

    public double? ReductionPercent => Measures.ReductionPercent(Baseline.Figures.Pollution, Response.Figures.Pollution);

    public double? GapPercent => Measures.GapPercent(Response.Figures.Pollution, Chosen.PollutionBound);

    public double? EffectiveSubsidyPercent => Measures.EffectiveSubsidyPercent(GovernmentSubsidy, Baseline.Figures.Profit, Response.Figures.Profit);
}
