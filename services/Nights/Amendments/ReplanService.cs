using CwPipeline.Core;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Bans;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Amendments;

/// <summary>
/// Starts the replan of a stored run. The request is validated first, so that an invalid one creates no revision. Every replan of a night
/// also declares the bans that were added for its date since, and starts from where drivers have reported their trucks to be.
/// </summary>
internal sealed class ReplanService(
    DecisionRepository decisions, DocumentStore store, AmendmentService amendments, BanRepository bans, DriverReportRepository reports,
    AlertRepository alerts, TimeProvider clock)
{
    private delegate Scenario Disrupt(
        Scenario day, RoadTable roads, Scheme scheme, Plan orders, IReadOnlyList<Ban> addedBans, IReadOnlyList<DriverPosition> positions);

    /// <param name="carrier">Set if the request comes from one carrier, which may only report its own breakdowns.</param>
    /// <returns>The new run's first step, for the caller to send.</returns>
    public Task<Step> Start(Run earlier, ReplanRequest request, string? by, string? carrier = null) =>
        Start(earlier, by, (day, roads, scheme, orders, addedBans, positions) =>
        {
            var now = clock.GetUtcNow();
            var allowed = carrier is null ? request : CarrierReplans.Allow(request, carrier, day, orders);
            var disrupted = DisruptedDay.Of(
                day, roads, scheme, orders, allowed, earlier.Command.Request.Night is null ? null : now, addedBans,
                carrier is null ? positions : CarrierReplans.OwnPositions(positions, carrier, day, orders));
            if (carrier is not null)
            {
                CarrierReplans.RefuseIfAhead(disrupted.Replan!.At, day, now);
            }

            // An added ban concerns every carrier, whoever's request first takes it in.
            return carrier is null || addedBans.Count > 0 ? disrupted : disrupted with { Replan = disrupted.Replan! with { Carrier = carrier } };
        });

    /// <summary>A replan for the added bans alone.</summary>
    public Task<Step> StartForBans(Run earlier, DateTimeOffset from, string? by) =>
        Start(earlier, by, (day, roads, scheme, orders, addedBans, positions) =>
            DisruptedDay.UnderBans(day, roads, scheme, orders, addedBans, from, positions));

    private async Task<Step> Start(Run earlier, string? by, Disrupt disrupt)
    {
        var (decision, inputs) = (await decisions.Of(earlier), new DocumentBatch());
        var (day, (obeyed, missed)) = (await store.Get<Scenario>(decision.ScenarioId), await bans.Of(earlier.Command.Request));
        var matched = new MatchedBans(missed, day);
        var orders = await store.Get<Plan>(decision.Dispatch.PlanId);

        // A study orders no truck, so the reports of its date are not about it.
        var logs = earlier.Command.Request.Night is null ? [] : DriverLog.Of(orders, await reports.On(day.Date));
        var disrupted = disrupt(
            day, await store.Get<RoadTable>(decision.RoadsId), await store.Get<Scheme>(decision.SchemeId), orders, matched.Bans,
            [.. logs.Where(log => log.HasReported).Select(log => log.Position)]);
        var scenarioId = inputs.Add(matched.Noted(disrupted));
        var first = await amendments.Start(
            earlier, new Amendment(AmendmentKind.Replan, earlier.Id, by), inputs, run => new ScenarioIngested(run, scenarioId, decision.SchemeId),
            missed.Count == 0 ? null : inputs.Add(new NightBans([.. obeyed, .. missed])));
        await matched.AlertIfUnmatched(alerts, first.RunId);
        var broken = disrupted.Replan!.Breakdowns();
        foreach (var report in logs.Where(log => broken.ContainsKey(log.Truck)).Select(log => log.Breakdown).OfType<DriverReport>())
        {
            await alerts.Clear(BreakdownAlerts.IdOf(day.Date, report));
        }

        return first;
    }
}
