using System.Globalization;
using System.Text.Json.Nodes;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>AMap's distance service. It takes GCJ-02, longitude first; its numbers are strings, and its errors come as HTTP 200.</summary>
internal sealed class Amap(RoutingClient client, Uri server, string key) : IRoutingService
{
    public const string Address = "https://restapi.amap.com";

    /// <summary>A key that has passed its limit for a minute is refused until the next one.</summary>
    private static readonly TimeSpan BlockedFor = TimeSpan.FromSeconds(61);

    public RoadSource Source => RoadSource.Amap;

    public string Identity => $"amap {server.Authority}";

    public bool HasLiveTraffic => true;

    public (int Origins, int Destinations) MaxTableSize => (100, 1);

    public Task<RouteLength?[][]> Table(IReadOnlyList<GeoPoint> origins, IReadOnlyList<GeoPoint> destinations, CancellationToken cancellation) =>
        client.Get(
            new Uri($"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}/v3/distance?type=1&origins={string.Join("%7C", origins.Select(LonLat))}" +
                $"&destination={LonLat(destinations.Single())}&key={Uri.EscapeDataString(key)}"),
            reply => Read(reply, origins.Count),
            cancellation);

    private static string LonLat(GeoPoint point)
    {
        var (latitude, longitude) = Gcj02.FromWgs84(point);
        return FormattableString.Invariant($"{longitude:F6},{latitude:F6}");
    }

    private static RouteLength?[][] Read(JsonNode reply, int origins)
    {
        if ($"{reply["status"]}" != "1")
        {
            var error = $"{reply["infocode"]} {reply["info"]}";
            throw $"{reply["infocode"]}" switch
            {
                "10004" => new RoutingBusyException($"{error}; lower Cw:RoutingRate", BlockedFor),
                "10014" or "10015" or "10016" or "10019" or "10020" or "10021" =>
                    new RoutingBusyException($"{error}; lower Cw:RoutingRate"),
                "10001" or "10009" => new RoutingRefusedException($"{error}; check Cw:RoutingKey"),
                "10003" or "10044" => new RoutingRefusedException($"{error}; the day's quota is spent, and the roads it gave are kept"),
                _ => (Exception)new RoutingRefusedException(error),
            };
        }

        // A result with an error code means that there is no road from that origin.
        var items = reply["results"]!.AsArray().ToDictionary(item => (int)Number(item!["origin_id"])!.Value, item => item!);
        return
        [
            .. Enumerable.Range(1, origins).Select(origin => items[origin]).Select(item => new[]
            {
                Number(item["code"]) is null or 0 && Number(item["distance"]) is { } metres
                    ? new RouteLength(metres, Seconds: 0)
                    : (RouteLength?)null,
            }),
        ];
    }

    // An empty field comes as [].
    private static double? Number(JsonNode? field) => double.TryParse($"{field}", CultureInfo.InvariantCulture, out var number) ? number : null;
}
