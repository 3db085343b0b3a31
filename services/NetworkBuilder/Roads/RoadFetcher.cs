using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Networks;
using CwPipeline.Domain;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Storage;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>
/// Fetches the roads that are not cached from a routing service. Each response is cached at once, so nothing is lost if the quota runs out.
/// </summary>
internal sealed class RoadFetcher(
    IRoutingService service, RoadRepository repository, RoutingOptions options, TimeProvider clock, Func<string, Task> reportProgress)
{
    /// <summary>How long "no road" is cached. It is short, since the cause may be a temporary fault or closure.</summary>
    private static readonly TimeSpan NoRoadCacheTime = TimeSpan.FromDays(1);

    private readonly string topic = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(service.Identity)))[..32];

    public async Task<RoadTable> Fetch(Scenario scenario, Func<string, Task>? onFailure, CancellationToken cancellation)
    {
        var placeOf = scenario.Sites.ToDictionary(site => site.Id, site => RoadRepository.PlaceKey(site.Location!.Value));
        var points = scenario.Sites.DistinctBy(site => placeOf[site.Id]).ToDictionary(site => placeOf[site.Id], site => site.Location!.Value);
        var routes = await repository.Routes(topic, points.Keys.ToHashSet());
        List<string> notes = [];
        try
        {
            await FetchMissing(points, routes, cancellation);
        }
        catch (UnavailableException error) when (error is not StoreOutageException && onFailure is not null)
        {
            notes.Add($"Roads that are not in the cache are estimated from coordinates, since {error.Message}.");
            await onFailure(notes[0]);
        }

        var roads = OfflineRoads.Pairs(scenario).Select(pair =>
            placeOf[pair.From.Id] == placeOf[pair.To.Id] || !routes.TryGetValue((placeOf[pair.From.Id], placeOf[pair.To.Id]), out var route)
                ? OfflineRoads.Estimate(pair.From, pair.To, scenario.Settings)
                : route.Km is { } km ? new Road(pair.From.Id, pair.To.Id, km, service.HasLiveTraffic ? null : route.Minutes)
                : (Road?)null).OfType<Road>().ToList();
        var (origins, destinations) = (roads.Select(road => road.From).ToHashSet(), roads.Select(road => road.To).ToHashSet());
        notes.AddRange(scenario.Sites.Where(site => !origins.Contains(site.Id) || !destinations.Contains(site.Id))
            .Select(site => $"The routing service knows no way to or from '{site.Id}'; check its coordinates."));
        if (service.HasLiveTraffic)
        {
            notes.Add("Driving times follow speedKmh, since the routing service's own hold only the traffic at the moment of asking.");
        }

        return new RoadTable(service.Source, roads) { Notes = notes };
    }

    /// <summary>Requests the missing pairs as two matrices: new places to every place, and known places to the destinations that they lack.</summary>
    private async Task FetchMissing(Dictionary<string, GeoPoint> points, Dictionary<(string, string), Route> routes, CancellationToken cancellation)
    {
        var missing = (
            from origin in points.Keys
            let stale = points.Keys.Where(to => to != origin && !IsFresh(routes.GetValueOrDefault((origin, to)))).ToList()
            where stale.Count > 0
            select (From: origin, To: stale)).ToList();
        if (missing.Count > 0)
        {
            await reportProgress($"Asking the routing service for {missing.Sum(origin => origin.To.Count):N0} roads...");
        }

        foreach (var block in missing.GroupBy(origin => origin.To.Count == points.Count - 1))
        {
            var destinations = block.SelectMany(origin => origin.To).Distinct().ToList();
            foreach (var (from, to) in destinations.Chunk(service.MaxTableSize.Destinations)
                .SelectMany(to => block.Select(origin => origin.From).Chunk(service.MaxTableSize.Origins).Select(from => (from, to)))
                .Where(page => page is not ([var only], [var same]) || only != same))
            {
                var table = await service.Table([.. from.Select(place => points[place])], [.. to.Select(place => points[place])], cancellation);
                var page = from.SelectMany((origin, row) => to.Select((destination, column) =>
                    (From: origin, To: destination, Fact: RouteOf(table[row][column], Earth.Km(points[origin], points[destination])))))
                    .Where(route => route.From != route.To).ToList();
                await repository.SaveRoutes(topic, page);
                page.ForEach(route => routes[(route.From, route.To)] = route.Fact);
            }
        }
    }

    private bool IsFresh(Route? route) =>
        clock.GetUtcNow() - route?.AskedAt < (route?.Km is null ? NoRoadCacheTime : TimeSpan.FromDays(options.RoutingCacheDays));

    /// <summary>Treats a route far shorter than the straight line as no road: a service snaps points outside its map to the map's edge.</summary>
    private Route RouteOf(RouteLength? drive, double straightKm) => drive is { Metres: >= 0 and < 5e6, Seconds: >= 0 and < 6e5 } found
        && found.Metres / 1000 >= straightKm / 2 - 0.5
            ? new Route(Math.Round(found.Metres / 1000, 3), found.Seconds > 0 ? Math.Round(found.Seconds / 60, 2) : null, clock.GetUtcNow())
            : new Route(null, null, clock.GetUtcNow());
}
