using System.Collections.Concurrent;
using System.Globalization;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace CwPipeline.Tests.NetworkBuilder;

/// <summary>OSRM's table and AMap's distance service on loopback. Roads are half as long again as the crow flies, and driven at 36 km/h.</summary>
internal sealed class FakeRouter : IAsyncDisposable
{
    public const string Key = "the-secret-key";

    private readonly WebApplication app;

    private FakeRouter()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(async http =>
        {
            Calls++;
            var (status, body) = Script.TryDequeue(out var scripted) && scripted.Body is not null ? scripted
                : http.Request.Path == "/v3/distance" ? Amap(http.Request.Query) : Osrm(http.Request);
            http.Response.StatusCode = status;
            await (body is string text ? http.Response.WriteAsync(text) : http.Response.WriteAsJsonAsync(body));
        });
    }

    public string Url => app.Urls.Single();

    /// <summary>Replies that come before the proper ones. One without a body lets a proper one through.</summary>
    public ConcurrentQueue<(int Status, object Body)> Script { get; } = [];

    public int Calls { get; set; }

    public int Cells { get; set; }

    public int MostCells { get; set; } = 100 * 100;

    public Func<bool> IsBlocked { get; set; } = () => false;

    /// <summary>In WGS-84.</summary>
    public Func<GeoPoint, bool> IsIsland { get; set; } = _ => false;

    public static async Task<FakeRouter> Start()
    {
        var router = new FakeRouter();
        await router.app.StartAsync();
        return router;
    }

    public static double Metres(GeoPoint from, GeoPoint to) => 1500 * Earth.Km(from, to) + (from.Latitude < to.Latitude ? 100 : 0);

    public static object AmapError(string code, string info) => new { status = "0", info, infocode = code };

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static GeoPoint Point(string text) =>
        Array.ConvertAll(text.Split(','), part => double.Parse(part, CultureInfo.InvariantCulture)) is [var lon, var lat] ? new(lat, lon) : default;

    private (int, object) Osrm(HttpRequest request)
    {
        var points = request.Path.Value.Split("/table/v1/driving/")[1].Split(';').Select(Point).ToList();
        var (sources, destinations) = (Pick("sources"), Pick("destinations"));
        if (sources.Count * destinations.Count > MostCells || request.Query["annotations"] != "distance,duration")
        {
            return (400, new { code = "TooBig", message = "Too many table coordinates" });
        }

        Cells += sources.Count * destinations.Count;
        return (200, new { code = "Ok", distances = Table(1), durations = Table(10), sources = Snap(sources), destinations = Snap(destinations) });

        List<GeoPoint> Pick(string side) =>
            [.. $"{request.Query[side]}".Split(';').Select(index => points[int.Parse(index, CultureInfo.InvariantCulture)])];

        object Table(double per) => sources.Select(from => destinations.Select(to =>
            from.Latitude < 0 || to.Latitude < 0 ? 0 : IsIsland(from) || IsIsland(to) ? (double?)null : Math.Round(Metres(from, to) / per, 1)));

        // South of the equator is off its map.
        static object Snap(List<GeoPoint> some) => some.Select(point => new { distance = point.Latitude < 0 ? 3e6 : 4 });
    }

    private (int, object) Amap(IQueryCollection query)
    {
        var (origins, to) = ($"{query["origins"]}".Split('|').Select(Point).Select(Gcj02.ToWgs84).ToList(),
            Gcj02.ToWgs84(Point(query["destination"])));
        Cells += origins.Count;
        return (200, query["key"] != Key ? AmapError("10001", "INVALID_USER_KEY")
            : IsBlocked() ? AmapError("10004", "ACCESS_TOO_FREQUENT")
            : origins.Count > 100 || query["type"] != "1" ? AmapError("20000", "INVALID_PARAMS")
            : new
            {
                status = "1",
                info = "OK",
                infocode = "10000",
                results = origins.Select(object (from, index) => IsIsland(from) || IsIsland(to)
                    ? new { origin_id = $"{index + 1}", dest_id = "1", distance = Array.Empty<int>(), info = "未知错误", code = "1" }
                    : new { origin_id = $"{index + 1}", dest_id = "1", distance = $"{Metres(from, to):0}", duration = $"{Metres(from, to) / 10:0}" })
                        .Reverse(),
            });
    }
}
