using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Roads;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>A day's roads: its own table, or else the routing service's, or else estimates; and on them, the times that trucks have taken.</summary>
internal sealed class RoadFinder(RoadRepository book, RoutingOptions options, TimeProvider clock) : IDisposable
{
    private readonly Lazy<RoutingClient> client = new(() => new RoutingClient(options));

    /// <param name="onFailure">If set, it is told when the service fails, and the roads that it did not give are estimated.</param>
    public async Task<RoadTable> Find(Scenario scenario, Func<string, Task> tell, Func<string, Task>? onFailure, CancellationToken cancellation)
    {
        // Begun legs must keep their times, whatever has been learnt of the roads since.
        if (scenario.Replan is not null)
        {
            return OfflineRoads.Of(scenario);
        }

        var roads = scenario.Roads is null && Service() is { } service
            ? await new RoutedRoads(service, book, options, clock, tell).Of(scenario, onFailure, cancellation)
            : OfflineRoads.Of(scenario);
        var places = scenario.Sites.Where(site => site.Location is not null)
            .ToDictionary(site => site.Id, site => RoadRepository.Place(site.Location!.Value));
        return ObservedTimes.Apply(roads, places, await book.Trips(places.Values.ToHashSet()), scenario.Settings.Gps.EnoughTrips);
    }

    public void Dispose()
    {
        if (client.IsValueCreated)
        {
            client.Value.Dispose();
        }
    }

    private IRoutingService? Service() => options.Routing switch
    {
        "osrm" => new Osrm(client.Value, new Uri(options.RoutingUrl!), options.RoutingProfile),
        "amap" => new Amap(client.Value, new Uri(options.RoutingUrl ?? Amap.Address), options.RoutingKey!),
        _ => null,
    };
}
