using System.Text.Json.Nodes;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>OSRM's table service. It takes WGS-84, longitude first, and gives metres and seconds.</summary>
internal sealed class Osrm(RoutingClient client, Uri server, string profile) : IRoutingService
{
    /// <summary>A point that had to be moved further than this to reach a road is off the map.</summary>
    private const double MaxSnapMetres = 2000;

    public RoadSource Source => RoadSource.Osrm;

    public string Identity => $"osrm {server.Authority}{server.AbsolutePath.TrimEnd('/')} {profile}";

    public bool HasLiveTraffic => false;

    public (int Origins, int Destinations) MaxTableSize => (100, 100);

    public async Task<RouteLength?[][]> Table(IReadOnlyList<GeoPoint> origins, IReadOnlyList<GeoPoint> destinations, CancellationToken cancellation)
    {
        var points = origins.Union(destinations).ToList();
        var address = new Uri(
            $"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}/table/v1/{Uri.EscapeDataString(profile)}/" +
            string.Join(';', points.Select(point => FormattableString.Invariant($"{point.Longitude:F6},{point.Latitude:F6}"))) +
            $"?annotations=distance,duration&sources={Indices(origins)}&destinations={Indices(destinations)}{server.Query.Replace('?', '&')}");
        if (await client.Get(address, reply => Read(reply, origins.Count, destinations.Count), cancellation) is { } table)
        {
            return table;
        }

        // This server's table size limit is lower than the default, so the request is split in two.
        if (origins.Count >= destinations.Count)
        {
            var upper = await Table([.. origins.Take(origins.Count / 2)], destinations, cancellation);
            return [.. upper, .. await Table([.. origins.Skip(origins.Count / 2)], destinations, cancellation)];
        }

        var left = await Table(origins, [.. destinations.Take(destinations.Count / 2)], cancellation);
        var right = await Table(origins, [.. destinations.Skip(destinations.Count / 2)], cancellation);
        return [.. left.Zip(right, (start, end) => start.Concat(end).ToArray())];

        string Indices(IReadOnlyList<GeoPoint> subset) => string.Join(';', subset.Select(point => points.IndexOf(point)));
    }

    /// <summary>Null if the server rejects the table as too big. Between points on one stretch of road, its figures can be just below zero.</summary>
    private static RouteLength?[][]? Read(JsonNode reply, int origins, int destinations)
    {
        return (string?)reply["code"] switch
        {
            "Ok" => Grid((row, column) =>
                (double?)reply["distances"]![row]![column] is { } metres && (double?)reply["durations"]![row]![column] is { } seconds
                && IsOnTheMap("sources", row) && IsOnTheMap("destinations", column)
                    ? new RouteLength(Math.Max(0, metres), Math.Max(0, seconds))
                    : null),
            "NoTable" => Grid((_, _) => null),
            "TooBig" when origins * destinations > 1 => null,
            var code => throw new RoutingRefusedException($"{code}: {reply["message"]}"),
        };

        RouteLength?[][] Grid(Func<int, int, RouteLength?> cell) =>
            [.. Enumerable.Range(0, origins).Select(row => Enumerable.Range(0, destinations).Select(column => cell(row, column)).ToArray())];

        bool IsOnTheMap(string side, int index) => !((double?)reply[side]?[index]?["distance"] > MaxSnapMetres);
    }
}
