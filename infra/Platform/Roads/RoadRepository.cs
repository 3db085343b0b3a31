using System.Text.Json;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Roads;

/// <summary>A routing service's cached answer for one pair of places. A null <paramref name="Km"/> means that there is no road.</summary>
internal sealed record Route(double? Km, double? Minutes, DateTimeOffset AskedAt);

/// <summary>
/// Caches routing results and GPS trips between places. A place is keyed by its coordinates and not by a site's id, so
/// a site that moves is routed again and scenarios that share a store do not mix. One row holds everything for one
/// destination, which keeps a city to a few hundred rows.
/// </summary>
internal sealed class RoadRepository(Database database)
{
    /// <summary>Per road: enough for a stable median, and few enough to follow a change in the traffic.</summary>
    private const int MaxTrips = 50;

    private const string TripTopic = "trips";

    /// <summary>A place's key: its coordinates, rounded to about a metre.</summary>
    public static string PlaceKey(GeoPoint point) => FormattableString.Invariant($"{point.Latitude:F5},{point.Longitude:F5}");

    public Task<Dictionary<(string From, string To), Route>> Routes(string service, IReadOnlySet<string> places) => Read<Route>(service, places);

    public Task SaveRoutes(string service, IEnumerable<(string From, string To, Route Fact)> routes) => Merge(service, routes, (_, route) => route);

    public Task<Dictionary<(string From, string To), Trip[]>> Trips(IReadOnlySet<string> places) => Read<Trip[]>(TripTopic, places);

    public Task SaveTrips(IEnumerable<(GeoPoint From, GeoPoint To, Trip Trip)> trips) => SaveTrips(
        trips.GroupBy(trip => (From: PlaceKey(trip.From), To: PlaceKey(trip.To)), trip => trip.Trip)
            .Select(road => (road.Key.From, road.Key.To, road.ToArray())));

    public Task SaveTrips(IEnumerable<(string From, string To, Trip[] Fact)> trips) => Merge(TripTopic, trips, (known, added) =>
    [
        .. added.Where(trip => known?.Any(old => IsSameTrip(old, trip)) != true)
            .Concat(known ?? []).OrderBy(trip => trip.Depart).ThenBy(trip => trip.Truck, StringComparer.Ordinal).TakeLast(MaxTrips),
    ]);

    /// <summary>Detects duplicates loosely, since another export of the same trace can shift a trip's start a little.</summary>
    private static bool IsSameTrip(Trip a, Trip b) => a.Truck == b.Truck && (a.Depart - b.Depart).Duration().TotalMinutes <= b.Minutes;

    private static Dictionary<string, T> Parse<T>(string json) =>
        (Dictionary<string, T>)JsonSerializer.Deserialize(json, typeof(Dictionary<string, T>), StoredJson.Default)!;

    private async Task<Dictionary<(string From, string To), T>> Read<T>(string topic, IReadOnlySet<string> places) =>
        (await database.Read(sql => sql.Query<(string To, string Json)>("SELECT place, facts FROM roads WHERE topic = @topic", new { topic })))
        .Where(row => places.Contains(row.To))
        .SelectMany(row => Parse<T>(row.Json).Select(fact => ((fact.Key, row.To), fact.Value))).ToDictionary();

    private async Task Merge<T>(string topic, IEnumerable<(string From, string To, T Fact)> facts, Func<T?, T, T> combine)
    {
        foreach (var batch in facts.GroupBy(fact => fact.To).Chunk(20))
        {
            await database.Write(async sql =>
            {
                foreach (var added in batch)
                {
                    var place = added.Key;
                    var old = await sql.Scalar<string>("SELECT facts FROM roads WHERE topic = @topic AND place = @place", new { topic, place });
                    var byOrigin = old is null ? [] : Parse<T>(old);
                    added.ToList().ForEach(fact => byOrigin[fact.From] = combine(byOrigin.GetValueOrDefault(fact.From), fact.Fact));
                    await sql.Execute(
                        old is null
                            ? "INSERT INTO roads (topic, place, facts) VALUES (@topic, @place, @json)"
                            : "UPDATE roads SET facts = @json WHERE topic = @topic AND place = @place",
                        new { topic, place, json = JsonSerializer.Serialize(byOrigin, byOrigin.GetType(), StoredJson.Default) });
                }

                return true;
            });
        }
    }
}
