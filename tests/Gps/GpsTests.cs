using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CwPipeline.Benchmarks;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Gps.Drive;

namespace CwPipeline.Tests.Gps;

public sealed class GpsTests : IDisposable
{
    private const string Header = "truck,time,lat,lon";

    private readonly Workspace workspace = new();

    private static Drive TwoLoads => new Drive().To(S1, 15).To(P1, 25).To(S2, 8).To(D1, 9).To(Depot, 15);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Traces_of_a_districts_plan_give_back_its_loads_within_two_percent()
    {
        using var district = new Workspace("district");
        var city = ScenarioReader.Read(InputFiles.OfScenario(district.Scenario), null, new ProblemList());
        var plan = city.Solve(deadline: DateTimeOffset.MinValue).Plan;
        foreach (var simulator in (TraceSimulator[])[new(1), new(2) { SecondsApart = 60, NoiseMetres = 20, Datum = Datum.Gcj02 }])
        {
            File.WriteAllLines(workspace.PathOf("trace.csv"), simulator.Rows(plan, city.Sites).Prepend(Header));

            var survey = Survey.Of(
                [(workspace.PathOf("trace.csv"), "trace.csv")], city.WithSettings(all => all with { Gps = new() { Datum = simulator.Datum } }));

            var (total, bySite) = GpsBenchmark.Errors(new LoadTally(survey, plan));
            Assert.InRange(Math.Max(total, bySite), 0, 2);
        }
    }

    [Fact]
    public async Task The_scenarios_warnings_are_shown()
    {
        workspace.Edit("fleets.csv", "driving_cost_per_hour", "driving_cost_per_hour,colour");
        File.WriteAllLines(workspace.PathOf("trace.csv"), TwoLoads.Rows.Prepend(Header));

        Assert.Contains("colour", (await workspace.Do("gps", workspace.PathOf("trace.csv"))).Expect(ExitCode.Done).Errors);
    }

    [Fact]
    public async Task Loads_and_trips_are_counted_whatever_the_order_duplicates_and_jumps()
    {
        var rows = TwoLoads.Rows.ToList();
        rows[60] = rows[60].Replace(",30.", ",31.", StringComparison.Ordinal);

        var output = await Gps([.. rows, .. rows.Take(7), "diesel-01,2026-03-02 09:00:01,0,0", "diesel-01,noon,30,104"], reversed: true);

        Assert.Contains("7 duplicates, 1 jumps, 1 without a position, and 1 bad rows", output);
        Assert.Equal(["2026-03-02,D1,in,1,15,,,0", "2026-03-02,P1,in,1,15,,,0", "2026-03-02,S1,out,1,15,,,0", "2026-03-02,S2,out,1,15,,,0"],
            Rows("loads.csv"));
        Assert.Contains("S1,P1,1,25,25", Rows("legs.csv"));
        Assert.Contains("row 2", Assert.Single(Rows("skipped-rows.csv")));
        Assert.Empty(Rows("inspect.csv"));
    }

    [Theory]
    [InlineData(12, 28, "S1,out,1,15,,,1")]
    [InlineData(47, 63, "P1,in,1,15,,,1")]
    public async Task A_call_that_a_gap_hides_is_worked_out_and_marked(int from, int to, string row)
    {
        var drive = new Drive().To(P1, 12).To(S1, 25).To(P1, 25).To(S2, 8).To(D1, 9).SilentBetween(from + 32, to + 32);

        await Gps(drive.Rows);

        Assert.Contains($"2026-03-02,{row}", Rows("loads.csv"));
    }

    [Theory]
    [InlineData(17, 27)]
    [InlineData(24, 31)]
    public async Task A_short_gap_in_a_haul_of_stock_invents_no_pickup(int from, int to)
    {
        await Gps(new Drive().To(P1, 12).To(D1, 20).To(Depot, 15).SilentBetween(from, to).Rows);

        Assert.Equal(["2026-03-02,D1,in,1,15,,,0", "2026-03-02,P1,out,1,15,,,0"], Rows("loads.csv"));
    }

    [Fact]
    public async Task A_loaded_truck_in_a_field_is_worth_a_look_and_an_empty_one_is_not()
    {
        var lunch = new Drive("diesel-01").To(Meadow, 15, stay: 40).To(S1, 8).To(P1, 25);
        var detour = new Drive("diesel-02").To(S1, 15).To(Meadow, 8, stay: 20).To(P1, 25);
        var dumping = new Drive("diesel-03").To(S1, 15).To(Meadow, 8, stay: 4).To(S1, 8).To(P1, 25);

        var output = await Gps([.. lunch.Rows, .. detour.Rows, .. dumping.Rows]);

        Assert.Collection(
            Rows("inspect.csv"),
            row => Assert.Matches(@"^diesel-03,.*,30\.64,104\.26,S1,,", row),
            row => Assert.Matches("^diesel-02,.*,S1,P1,", row));
        Assert.Contains("Loads: 4, of 60 t. Not seen to reach a site: 1.", output);
    }

    [Fact]
    public async Task A_tracker_that_sleeps_with_the_engine_still_shows_the_stop()
    {
        await Gps(["A,2026-03-02 08:00,30.64,104.26", "A,2026-03-02 08:30,30.641,104.26", "A,2026-03-02 08:31,30.646,104.26"]);

        Assert.StartsWith("A,2026-03-02T08:00:00+08:00,2026-03-02T08:29:", Assert.Single(Rows("stops.csv")));
    }

    [Fact]
    public async Task Many_stops_in_one_place_suggest_a_site()
    {
        await Gps(Enumerable.Range(0, 6).SelectMany(truck =>
            new Drive($"t{truck}").To(S1, 15).To(Meadow with { Latitude = Meadow.Latitude + truck * 1e-4 }, 8).To(Depot, 15).Rows));

        Assert.StartsWith("30.64025,104.26,6,6,6,", Assert.Single(Rows("suggested-sites.csv")));
    }

    [Fact]
    public async Task A_legs_time_is_used_once_it_has_enough_trips_and_a_repeated_trace_adds_none()
    {
        await Gps(Slow(4));
        await Gps(Slow(4));
        Assert.DoesNotContain("GPS", (await workspace.Do("plan")).Expect(ExitCode.Done).Output);

        await Gps(Slow(5));

        Assert.Contains("times of 1 of the 42 roads are from GPS", (await workspace.Do("plan")).Expect(ExitCode.Done).Output);
        Assert.Contains("S2,D1,4.59,27", Rows("roads.csv"));
        (await Workspace.Cw("verify", workspace.Scenario, workspace.Output("dispatch.csv"), "--roads", workspace.Output("roads.csv")))
            .Expect(ExitCode.Done);

        // Traffic that is set later is taken out of the stored trips.
        workspace.Settings("""{ "shiftHours": 5, "traffic": [{ "between": "08:00-09:00", "factor": 1.5 }] }""");
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        Assert.Contains("S2,D1,4.59,18", Rows("roads.csv"));

        static IEnumerable<string> Slow(int trucks) =>
            Enumerable.Range(0, trucks).SelectMany(truck => new Drive($"t{truck}").To(S2, 8).To(D1, 27).Rows)
            .Where((_, index) => index % 2 == 0);
    }

    [Fact]
    public async Task Gpx_a_file_without_a_header_and_a_chinese_export_give_the_same_stops()
    {
        var fixes = TwoLoads.Fixes;
        await Gps(TwoLoads.Rows);
        var expected = Stops();

        var points = fixes.Select(fix => $"<trkpt lat='{fix.Point.Latitude}' lon='{fix.Point.Longitude}'><time>{fix.Time:O}</time></trkpt>");
        File.WriteAllText(workspace.PathOf("a.gpx"), $"""
            <gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><name>export</name></metadata><trk><name>diesel-01</name><trkseg>
            {string.Concat(points)}
            </trkseg></trk></gpx>
            """);
        File.WriteAllLines(workspace.PathOf("diesel-01.txt"),
            fixes.Select(fix => $"{fix.Point.Longitude}\t{fix.Point.Latitude}\tok\t{fix.Time.ToUnixTimeSeconds()}"));
        File.WriteAllLines(
            workspace.PathOf("c.csv"),
            fixes.Select(fix => (fix.Time, At: Gcj02.FromWgs84(fix.Point)))
                .Select(fix => $"diesel-01;{fix.Time:yyyy年M月d日};{fix.Time:H:mm:ss};{fix.At.Longitude};{fix.At.Latitude}".Replace('.', ','))
                .Prepend("车牌号;日期;时间;经度（高德）;纬度（高德）").Prepend("轨迹导出"),
            CodePageGuess.Gbk);

        foreach (var arguments in (string[][])[["a.gpx"], ["diesel-01.txt", "--columns", "lon=1,lat=2,time=4"], ["c.csv"]])
        {
            (await workspace.Do("gps", [workspace.PathOf(arguments[0]), .. arguments[1..]])).Expect(ExitCode.Done);
            Assert.Equal(expected, Stops());
        }
    }

    [Fact]
    public async Task Traces_in_the_other_datum_are_not_taken_for_dumping()
    {
        var drive = TwoLoads.To(S1, 15);
        var shifted = drive.Fixes.ConvertAll(fix => (fix.Time, Gcj02.FromWgs84(fix.Point)));
        drive.Fixes.Clear();
        drive.Fixes.AddRange(shifted);
        File.WriteAllLines(workspace.PathOf("trace.csv"), drive.Rows.Prepend(Header));

        Assert.Contains("--datum gcj02", (await workspace.Do("gps", workspace.PathOf("trace.csv"))).Expect(ExitCode.BadInput).Errors);
        Assert.Contains("Loads: 2,", (await workspace.Do("gps", workspace.PathOf("trace.csv"), "--datum", "GCJ-02")).Output);
    }

    [Fact]
    public async Task Several_trucks_under_an_unknown_header_are_not_taken_for_one()
    {
        File.WriteAllLines(
            workspace.PathOf("trace.csv"), [.. TwoLoads.Rows.Prepend("Lkw,time,lat,lon"), .. new Drive("B").To(D1, 15).To(S1, 30).Rows]);

        Assert.Contains("--columns truck=", (await workspace.Do("gps", workspace.PathOf("trace.csv"))).Expect(ExitCode.BadInput).Errors);
        Assert.Contains("trucks: 2.", (await workspace.Do("gps", workspace.PathOf("trace.csv"), "--columns", "truck=lkw")).Output);
    }

    [Theory]
    [InlineData("1,2026-03-02 08:00,30.5,104.2\n", "say which is which with --columns")]
    [InlineData("truck,time,lat,lon\nA,2026-03-02 08:00,104.2,30.5\n",
        "trace.csv, row 2: lat is 104.2, and must be from -90 to 90, so lat and lon look swapped")]
    [InlineData("truck,time,lat,lon\n", "trace.csv: it holds no point")]
    [InlineData("<gpx><trk>", "trace.csv, row 1: the GPX is cut short")]
    public async Task A_trace_that_cannot_be_read_is_refused(string text, string message)
    {
        File.WriteAllText(workspace.PathOf("trace.csv"), text);

        Assert.Contains(message, (await workspace.Do("gps", workspace.PathOf("trace.csv"))).Expect(ExitCode.BadInput).Errors);
    }

    [Fact]
    public async Task The_service_takes_traces_by_http_and_from_its_inbox_and_compares_the_nights_orders()
    {
        using var little = Workspace.Little();
        await using var served = await Served.Start(little, ("Cw:SettleTime", "00:00:00"));
        await served.Feed("2026-03-02");
        var planned = File.ReadLines(Path.Combine(await served.Orders("2026-03-02"), "dispatch.csv")).Count(row => row.Split(',')[3] == "S1");

        var reply = await served.Http.PostAsync(
            "/api/gps?columns=truck=1,time=2,lat=3,lon=4", new StringContent(string.Join('\n', TwoLoads.Rows), new MediaTypeHeaderValue("text/csv")));
        File.WriteAllLines(Path.Combine(little.Data, "inbox", "gps", "b.csv"), new Drive().To(S1, 15).To(P1, 25).Rows.Prepend(Header));

        Assert.Equal(HttpStatusCode.Created, reply.StatusCode);
        var loads = await served.Http.GetStringAsync($"/api/gps/{(await reply.Content.ReadFromJsonAsync<JsonNode>())["id"]}/loads.csv");
        Assert.Contains($"2026-03-02,S1,out,1,15,{planned},", loads);
        await Wait.Until("the inbox is read", async () => (await served.Items("/api/gps")).Count == 2);
    }

    private async Task<string> Gps(IEnumerable<string> rows, bool reversed = false)
    {
        File.WriteAllLines(workspace.PathOf("trace.csv"), (reversed ? rows.Reverse() : rows).Prepend(Header));
        return (await workspace.Do("gps", workspace.PathOf("trace.csv"))).Expect(ExitCode.Done).Output;
    }

    /// <summary>Without their coordinates, whose last digit depends on the file's.</summary>
    private List<string> Stops() =>
        [.. Rows("stops.csv").Select(row => row.Split(',')).Select(cells => string.Join(',', [.. cells[..4], cells[^1]]))];

    private string[] Rows(string file) => File.ReadAllLines(workspace.Output(file))[1..];
}
