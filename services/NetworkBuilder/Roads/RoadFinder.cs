using CwPipeline.Core.Gps;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Roads;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>
/// Finds a day's roads: from the scenario's own table, or else the routing service, or else estimates. Driving times
/// observed by GPS are then applied on top.
/// </summary>
internal sealed class RoadFinder(RoadRepository repository, RoutingOptions options, TimeProvider clock) : IDisposable
{
    private readonly Lazy<RoutingClient> client = new(() => new RoutingClient(options, clock));

    /// <param name="onFailure">Called if the routing service fails, and the missing roads are then estimated. If null, the failure is thrown.</param>
    public async Task<RoadTable> Find(
        Scenario scenario, Func<string, Task> reportProgress, Func<string, Task>? onFailure, CancellationToken cancellation)
    {
        // A replan keeps its original roads, so that legs which have begun keep their times.
        if (scenario.Replan is not null)
        {
            return OfflineRoads.Of(scenario);
        }

        var roads = scenario.Roads is null && CreateService() is { } service
            ? await new RoadFetcher(service, repository, options, clock, reportProgress).Fetch(scenario, onFailure, cancellation)
            : OfflineRoads.Of(scenario);
        var places = scenario.Sites.Where(site => site.Location is not null)
            .ToDictionary(site => site.Id, site => RoadRepository.PlaceKey(site.Location!.Value));
        var trips = FreeFlow.Of(await repository.Trips(places.Values.ToHashSet()), scenario.Settings);
        return ObservedTimes.Apply(roads, places, trips, scenario.Settings.Gps.EnoughTrips);
    }

    public void Dispose()
    {
        if (client.IsValueCreated)
        {
            client.Value.Dispose();
        }
    }

    private IRoutingService? CreateService() => options.Routing switch
    {
        "osrm" => new Osrm(client.Value, new Uri(options.RoutingUrl!), options.RoutingProfile),
        "amap" => new Amap(client.Value, new Uri(options.RoutingUrl ?? Amap.Address), options.RoutingKey!),
        _ => null,
    };
}
