using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.NetworkBuilder.Roads;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.NetworkBuilder;

/// <summary>The stage that finds a scenario's roads and builds its time-space network.</summary>
internal sealed class NetworkStage(DocumentStore store, RoadFinder finder, AlertRepository alerts) : IStage<ScenarioIngested>
{
    public static void AddTo(Subscriptions bus)
    {
        bus.Services.AddSingleton<RoadFinder>();
        bus.AddStage<ScenarioIngested, NetworkStage>(Queues.NetworkBuilder);
        bus.AddStage<PeriodIngested, PeriodNetworkStage>(Queues.NetworkBuilder);
    }

    public async Task<object> Run(ScenarioIngested ingested, StageContext context)
    {
        var (request, scenario) = (ingested.Request, await store.Get<Scenario>(ingested.ScenarioId));

        // If the routing service fails, a night goes on with estimates and raises an alert. Any other run fails, since it can be retried later.
        var roads = await finder.Find(
            scenario,
            context.ReportProgress,
            request.Night is null ? null : reason => alerts.Raise(Alert.ForRun(AlertKinds.RoadsEstimated, request.Date, request.RunId, reason)),
            context.Cancellation);
        roads = request.Variation is { Name: Variation.Speed } ? WithoutMeasuredTimes(roads, scenario) : roads;
        var network = TimeSpaceNetwork.Build(scenario, roads);

        await context.ReportProgress($"Built the network: {network.Legs.Count:N0} legs, {network.Horizon} intervals, {network.Arcs():N0} arcs.");
        return new NetworkBuilt(request, ingested.ScenarioId, ingested.SchemeId, context.Results.Add(roads), context.Results.Add(network));
    }

    /// <summary>Drops the driving times from a routing service or GPS, since a sweep over speed would have no effect on those roads.</summary>
    private static RoadTable WithoutMeasuredTimes(RoadTable roads, Scenario scenario) =>
        scenario.Roads ?? roads with { Roads = [.. roads.Roads.Select(road => road with { Minutes = null })], TimedByGps = 0, Notes = [] };
}
