using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.NetworkBuilder.Roads;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.NetworkBuilder;

/// <summary>A scenario in, its roads and time-space network out.</summary>
internal sealed class NetworkStage(DocumentStore store, RoadFinder finder, AlertRepository alerts) : IStage<ScenarioIngested>
{
    public static void AddTo(IBusRegistrationConfigurator bus)
    {
        bus.AddSingleton<RoadFinder>();
        bus.AddStage<ScenarioIngested, NetworkStage>(Queues.NetworkBuilder);
    }

    public async Task<object> Run(ScenarioIngested ingested, StageContext context)
    {
        var (request, scenario) = (ingested.Request, await store.Get<Scenario>(ingested.ScenarioId));

        // A person can try again when the routing service is back. The morning's trucks cannot wait for it.
        var roads = await finder.Find(
            scenario,
            context.ReportProgress,
            request.Night is null ? null : trouble => alerts.Raise(Alert.ForRun(AlertKinds.RoadsEstimated, request.Date, request.RunId, trouble)),
            context.Cancellation);
        roads = request.Variation is { Name: Variation.Speed } ? AtVariedSpeed(roads, scenario) : roads;
        var network = TimeSpaceNetwork.Build(scenario, roads);

        await context.ReportProgress($"Built the network: {network.Legs.Count:N0} legs, {network.Horizon} intervals, {network.Arcs():N0} arcs.");
        return new NetworkBuilt(request, ingested.ScenarioId, ingested.SchemeId, context.Results.Add(roads), context.Results.Add(network));
    }

    /// <summary>A study of speed would change nothing on roads that a service or a trace has timed.</summary>
    private static RoadTable AtVariedSpeed(RoadTable roads, Scenario scenario) =>
        scenario.Roads ?? roads with { Roads = [.. roads.Roads.Select(road => road with { Minutes = null })], TimedByGps = 0, Notes = [] };
}
