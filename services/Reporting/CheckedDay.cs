using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting;

/// <summary>A decision whose plans have all passed the checker. Every output is written from this, with the checker's figures and bounds.</summary>
internal sealed record CheckedDay(
    Scenario Scenario, RoadTable Roads, int Seed, Scheme Scheme, CheckedPlan Dispatch,
    IReadOnlyList<UnservedDemand> Unserved, CheckedDesign? Design)
{
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(Scenario.Settings.TimeZone);

    public string? FallbackReason { get; init; }

    /// <summary>Whether the scheme is the run's own decision, and was not given to it.</summary>
    public bool DecidesFees => Design is not null || FallbackReason is not null;

    /// <summary>By their names in <c>summary.json</c>.</summary>
    public IReadOnlyList<(string Name, CheckedPlan Plan)> Plans => Design is null
        ? [("dispatch", Dispatch)]
        : [("baseline", Design.Baseline), ("response", Design.Response), ("dispatch", Dispatch)];

    public static async Task<CheckedDay> Load(Decision decision, int seed, IDocuments store)
    {
        var (scenario, roads) = (await store.Get<Scenario>(decision.ScenarioId), await store.Get<RoadTable>(decision.RoadsId));
        var scheme = await store.Get<Scheme>(decision.SchemeId);
        var baseline = decision.Design is null ? null : await Check(decision.Design.Baseline, Scheme.Market, []);

        // Fee design asks no more of a plan than the baseline moves, so its bounds are over all such plans.
        var excused = baseline?.Shortfalls ?? [];
        var dispatch = await Check(decision.Dispatch, scheme, excused);
        var unserved = dispatch.Shortfalls.Count == 0
            ? []
            : new UnservedReasons(scenario, roads, await store.Get<Network>(decision.NetworkId), dispatch).Explain();
        var design = decision.Design is not { } chosen ? null : new CheckedDesign(
            chosen,
            baseline!,
            await Check(chosen.Response, scheme, excused),
            dispatch,
            CheckedPlan.Of(scenario, roads, await store.Get<Plan>(chosen.HighPointPlanId), Scheme.Market, _ => double.PositiveInfinity),
            BoundChecker.LeastPollution(scenario, roads, await store.Get<Certificate>(chosen.PollutionCertificateId), excused),
            await Task.WhenAll(chosen.TradeOff.Select(point => store.Get<Scheme>(point.SchemeId))));
        return new CheckedDay(scenario, roads, seed, scheme, dispatch, unserved, design) { FallbackReason = decision.FallbackReason };

        async Task<CheckedPlan> Check(BoundedPlan bounded, Scheme under, IReadOnlyList<Shortfall> allowed)
        {
            var (plan, certificate) = (await store.Get<Plan>(bounded.PlanId), await store.Get<Certificate>(bounded.CertificateId));
            return CheckedPlan.Of(
                scenario, roads, plan, under, own => BoundChecker.MostProfit(scenario, roads, under, certificate, own.Concat(allowed)));
        }
    }

    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, zone);
}
