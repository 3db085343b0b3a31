using System.Text;
using CwPipeline.Domain;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.NetworkBuilder.Roads;
using CwPipeline.Platform.Roads;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.NetworkBuilder;

public sealed class RoutingTests : IAsyncLifetime, IDisposable
{
    private readonly Workspace workspace = Workspace.Little();
    private readonly FakeTimeProvider clock = new();
    private FakeRouter router;

    public async Task InitializeAsync() => router = await FakeRouter.Start();

    public Task DisposeAsync() => router.DisposeAsync().AsTask();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("osrm", 4, 4)]
    [InlineData("amap", 210, 108)]
    public async Task A_city_is_asked_for_in_pages_and_a_new_site_costs_its_row_and_column(string service, int calls, int callsForOneMore)
    {
        var (city, roads) = (City(105), await Find(service, City(105)));

        Assert.Equal((calls, 105 * 104), (router.Calls, roads.Roads.Count));
        var places = city.Sites.ToDictionary(site => site.Id, site => site.Location.Value);
        Assert.All(roads.Roads, road =>
        {
            Assert.Equal(FakeRouter.Metres(places[road.From], places[road.To]) / 1000, road.Km, 0.002);

            // AMap's times hold the traffic of the moment, so they are not used.
            Assert.Equal(service == "amap" ? -1 : road.Km / 36 * 60, road.Minutes ?? -1, 0.02);
        });

        (router.Calls, router.Cells) = (0, 0);
        Assert.Equal(roads.Roads, (await Find(service, city)).Roads);
        Assert.Equal(0, router.Calls);

        Assert.Equal(106 * 105, (await Find(service, City(106))).Roads.Count);
        Assert.Equal(2 * 105, router.Cells);
        Assert.InRange(router.Calls, 2, callsForOneMore);
    }

    [Theory]
    [InlineData("osrm")]
    [InlineData("amap")]
    public async Task A_site_without_a_road_costs_only_its_own_and_is_asked_for_again_the_next_day(string service)
    {
        router.IsIsland = point => Earth.Km(point, City(4).Sites[3].Location.Value) < 0.01;

        var roads = await Find(service, City(4));

        Assert.Equal(6, roads.Roads.Count);
        Assert.Contains("'S3'", Assert.Single(roads.Notes, note => note.Contains("no way")));
        router.IsIsland = _ => false;
        clock.Advance(TimeSpan.FromDays(1));
        Assert.Equal(12, (await Find(service, City(4))).Roads.Count);
    }

    [Theory]
    [InlineData("osrm")]
    [InlineData("amap")]
    public async Task A_charger_gets_its_roads_like_any_other_site(string service)
    {
        var roads = (await Find(service, City(4).WithSite("S3", site => site with { Kind = SiteKind.Charger, ChargeKw = 120 }))).Roads;

        Assert.Equal((3, 3), (roads.Count(road => road.From == "S3"), roads.Count(road => road.To == "S3")));
    }

    [Fact]
    public async Task Trips_that_were_timed_in_traffic_give_the_roads_free_time()
    {
        var city = City(2).WithSettings(settings => settings with { Traffic = [new TrafficPeriod(new OpenWindow(8 * 60, 10 * 60), 2)] });
        await using (var process = new TestProcess(new() { Data = workspace.Data }, clock))
        {
            await process.Get<RoadRepository>().SaveTrips(Enumerable.Range(0, city.Settings.Gps.EnoughTrips)
                .Select(truck => (city.Sites[0].Location.Value, city.Sites[1].Location.Value, new Trip($"t{truck}", TinyDay.At(1), 30))));
        }

        Assert.Equal(15, (await Find("osrm", city)).Roads.Single(road => road.From == "S0").Minutes);
    }

    [Fact]
    public async Task The_zeros_of_a_point_off_the_map_are_no_roads() =>
        Assert.Equal(6, (await Find("osrm", City(4).WithSite("S0", site => site with { Location = new(-30, 104) }))).Roads.Count);

    [Fact]
    public async Task A_server_with_a_low_limit_gets_smaller_pages()
    {
        router.MostCells = 10;

        Assert.Equal(7 * 6, (await Find("osrm", City(7))).Roads.Count);
    }

    [Fact]
    public async Task Passing_errors_are_tried_again()
    {
        router.Script.Enqueue((429, "slow down"));
        router.Script.Enqueue((503, "<html>"));
        router.Script.Enqueue((200, FakeRouter.AmapError("10021", "CUQPS_HAS_EXCEEDED_THE_LIMIT")));

        Assert.Equal(6, (await Find("amap", City(3))).Roads.Count);
        Assert.Equal(3 + 3, router.Calls);
    }

    [Fact]
    public async Task A_key_that_is_blocked_for_a_minute_is_waited_for()
    {
        var start = clock.GetUtcNow();
        router.IsBlocked = () => clock.GetUtcNow() < start.AddMinutes(1);

        Assert.Equal(6, (await Find("amap", City(3))).Roads.Count);
        Assert.Equal(1 + 3, router.Calls);
    }

    [Fact]
    public async Task A_distance_just_below_zero_is_a_road_between_neighbours()
    {
        var city = City(2).WithSite("S1", site => site with { Location = new(30.5001, 104) });
        router.Script.Enqueue((200, """{ "code": "Ok", "distances": [[-0.3, -0.3], [0, 0]], "durations": [[0, 0], [-0.1, -0.1]] }"""));

        Assert.Equal([0, 0], (await Find("osrm", city)).Roads.Select(road => road.Km));
    }

    [Theory]
    [InlineData("osrm", 400, """{ "code": "InvalidUrl", "message": "URL string malformed" }""", "InvalidUrl: URL string malformed")]
    [InlineData("osrm", 200, """{ "code": "Ok", "durations": [[0]] }""", "not in the documented form")]
    [InlineData("osrm", 200, "<html>", "not in the documented form")]
    [InlineData("osrm", 404, "", "HTTP 404")]
    [InlineData("amap", 200, """{ "status": "0", "info": "INVALID_USER_KEY the-secret-key", "infocode": "10001" }""", "***; check")]
    [InlineData("amap", 200, """{ "status": "1", "results": [] }""", "not in the documented form")]
    public async Task Lasting_errors_are_not(string service, int status, string body, string cause)
    {
        router.Script.Enqueue((status, body));

        var error = await Assert.ThrowsAsync<UnavailableException>(() => Find(service, City(3)));

        Assert.Contains(cause, error.Message);
        Assert.Equal(1, router.Calls);
    }

    [Fact]
    public async Task A_spent_quota_keeps_what_was_fetched()
    {
        router.Script.Enqueue(default);
        router.Script.Enqueue(default);
        router.Script.Enqueue((200, FakeRouter.AmapError("10003", "DAILY_QUERY_OVER_LIMIT")));
        Assert.Contains("quota", (await Assert.ThrowsAsync<UnavailableException>(() => Find("amap", City(5)))).Message);

        await Find("amap", City(5));

        Assert.Equal(5 + 1, router.Calls);
    }

    [Fact]
    public async Task A_scenario_with_its_own_distances_calls_nobody()
    {
        Assert.Equal(RoadSource.Table, (await Find("osrm", TinyDay.Scenario)).Source);
        Assert.Equal(0, router.Calls);
    }

    [Fact]
    public async Task A_run_names_its_source_verifies_and_leaves_the_key_nowhere()
    {
        File.Delete(workspace.Input("distances.csv"));
        File.WriteAllText(workspace.PathOf("config.json"), $$"""
            { "Cw": { "Routing": "amap", "RoutingUrl": "{{router.Url}}", "RoutingKey": "{{FakeRouter.Key}}", "RoutingRate": 1000 } }
            """);
        string[] arguments = ["run", workspace.Scenario, "--out", workspace.Out, "--data", workspace.Data, "--config",
            workspace.PathOf("config.json")];
        router.Script.Enqueue((200, FakeRouter.AmapError("10001", FakeRouter.Key)));
        using var refused = ChildProcess.Cw([.. arguments, "--verbose"], []);
        Assert.Equal(4, await refused.Exit());

        var outcome = (await Workspace.Cw(arguments)).Expect(ExitCode.Done);

        Assert.Equal("amap", (string)workspace.Summary["distances"]);
        (await Workspace.Cw("verify", workspace.Scenario, workspace.Output("baseline.csv"))).Expect(ExitCode.Done);
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
        var kept = Directory.GetFiles(workspace.Data).Concat(Directory.GetFiles(workspace.Out)).Select(file =>
        {
            using var reader = new StreamReader(File.Open(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), Encoding.Latin1);
            return reader.ReadToEnd();
        });
        Assert.All(kept.Append(refused.Output).Append(outcome.Errors), text => Assert.DoesNotContain(FakeRouter.Key, text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_night_goes_on_with_estimates_and_an_alert_when_the_service_is_down()
    {
        File.Delete(workspace.Input("distances.csv"));
        await using var served = await Served.Start(
            workspace, ("Cw:Routing", "osrm"), ("Cw:RoutingUrl", $"http://127.0.0.1:{Ports.Free()}"), ("Cw:RoutingRate", "1000"));

        await served.Feed("2025-03-01");

        Assert.Contains("estimated from coordinates", File.ReadAllText(Path.Combine(await served.Orders("2025-03-01"), "summary.json")));
        Assert.Contains("roads-estimated", (await workspace.OnStore("alerts")).Output);
    }

    private static Scenario City(int sites) => TinyDay.Scenario with
    {
        Roads = null,
        Sites = [.. Enumerable.Range(0, sites)
            .Select(at => new Site($"S{at}", SiteKind.Production, 1) { Location = new(30.5 + at * 0.002, 104 + at % 7 * 0.01) })],
    };

    /// <summary>Each time in a new process, so that only the store can remember.</summary>
    private async Task<RoadTable> Find(string service, Scenario city)
    {
        await using var process = new TestProcess(
            new() { Data = workspace.Data },
            clock,
            new() { Routing = service, RoutingUrl = router.Url, RoutingKey = FakeRouter.Key, RoutingRate = 1000 });
        using var finder = process.Get<RoadFinder>();
        var finding = finder.Find(city, _ => Task.CompletedTask, null, CancellationToken.None);

        // Pauses between retries are on this clock.
        while (await Task.WhenAny(finding, Task.Delay(20)) != finding)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
        }

        return await finding;
    }
}
