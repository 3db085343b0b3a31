using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using MassTransit;

namespace CwPipeline.NetworkBuilder;

/// <summary>A scenario in, its roads and time-space network out.</summary>
internal sealed class NetworkStage(DocumentStore store) : IStage<ScenarioIngested>
{
    public static void AddTo(IBusRegistrationConfigurator bus) => bus.AddStage<ScenarioIngested, NetworkStage>();

    public async Task<object> Run(ScenarioIngested ingested, StageContext context)
    {
        var scenario = await store.Get<Scenario>(ingested.ScenarioId);
        var roads = RoadFinder.Find(scenario);
        var network = TimeSpaceNetwork.Build(scenario, roads);

        var arcs = network.Legs.Sum(leg => leg.LastDeparture - leg.FirstDeparture + 1L);
        await context.Tell($"Built the network: {network.Legs.Count:N0} legs, {network.Horizon} intervals, {arcs:N0} arcs.");
        return new NetworkBuilt(ingested.Request, ingested.ScenarioId, ingested.SchemeId, context.Results.Add(roads), context.Results.Add(network));
    }
}
