using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform;
using CwPipeline.Platform.Roads;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>A day's roads: its own table, or else the routing service's, or else estimates; and on them, the times that trucks have taken.</summary>
internal sealed class RoadFinder(RoadBook book, PlatformOptions options, TimeProvider clock) : IDisposable
{
    private readonly Lazy<RoutingClient> client = new(() => new RoutingClient(options));

    /// <summary>What can be said with no store and no service.</summary>
    public static RoadTable Known(Scenario scenario) =>
        scenario.Roads ?? new RoadTable(RoadSource.Coordinates, [.. Pairs(scenario).Select(pair => Estimate(pair.From, pair.To, scenario.Settings))]);

    public static IEnumerable<(Site From, Site To)> Pairs(Scenario scenario) =>
        scenario.Sites.SelectMany(from => scenario.Sites.Where(to => to.Id != from.Id).Select(to => (from, to)));

    public static Road Estimate(Site from, Site to, Settings settings) =>
        new(from.Id, to.Id, Math.Round(Earth.Km(from.Location!.Value, to.Location!.Value) * settings.DetourFactor, 2));

    /// <param name="onFailure">If set, it is told when the service fails, and the roads that it did not give are estimated.</param>
    public async Task<RoadTable> Find(Scenario scenario, Func<string, Task> tell, Func<string, Task>? onFailure, CancellationToken cancellation)
    {
        // Begun legs must keep their times, whatever has been learnt of the roads since.
        if (scenario.Replan is not null)
        {
            return Known(scenario);
        }

        var roads = scenario.Roads is null && Service() is { } service
            ? await new RoutedRoads(service, book, options, clock, tell).Of(scenario, onFailure, cancellation)
            : Known(scenario);
        var places = scenario.Sites.Where(site => site.Location is not null)
            .ToDictionary(site => site.Id, site => RoadBook.Place(site.Location!.Value));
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
