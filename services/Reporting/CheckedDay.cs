using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting;

/// <summary>A decision whose plans have all passed the checker. Every output is written from this, with the checker's figures.</summary>
internal sealed record CheckedDay(
    Scenario Scenario, RoadSource RoadSource, int Seed, Scheme Scheme, CheckedPlan Dispatch,
    IReadOnlyList<UnservedDemand> Unserved, CheckedDesign? Design)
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
        var design = decision.Design is not { } chosen ? null : new CheckedDesign(
            chosen,
            await Check(chosen.Baseline, Scheme.Market),
            await Check(chosen.Response, scheme),
            dispatch,
            await Check(new BoundedPlan(chosen.HighPointPlanId, double.PositiveInfinity), Scheme.Market),
            await Task.WhenAll(chosen.TradeOff.Select(point => store.Get<Scheme>(point.SchemeId))));
        return new CheckedDay(scenario, roads.Source, seed, scheme, dispatch, unserved, design);

        async Task<CheckedPlan> Check(BoundedPlan bounded, Scheme under) =>
            CheckedPlan.Of(scenario, roads, await store.Get<Plan>(bounded.PlanId), under, bounded.ProfitBound);
    }

    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, zone);
}
