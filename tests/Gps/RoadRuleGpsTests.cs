using System.Globalization;
using CwPipeline.Benchmarks;
using CwPipeline.Core;
using CwPipeline.Core.Gps;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Gps.Drive;

namespace CwPipeline.Tests.Gps;

public sealed class RoadRuleGpsTests : IDisposable
{
    private static readonly DateTimeOffset Midnight = new(2026, 3, 2, 0, 0, 0, TimeSpan.FromHours(8));

    private readonly Workspace workspace = new();
    private readonly Scenario city;

    public RoadRuleGpsTests() => city = ScenarioFolder.Load(workspace.Scenario);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Planted_traffic_and_service_times_are_recovered_and_can_be_pasted()
    {
        var service = new Dictionary<string, double> { ["S1"] = 20, ["S2"] = 12, ["P1"] = 8, ["D1"] = 15 };
        var plan = Tours(service, minute => minute is >= 480 and < 570 ? 1.4 : minute is >= 990 and < 1080 ? 1.7 : 1);

        var tables = Tables(city, new TraceSimulator(1) { SecondsApart = 30 }.Rows(plan, city.Sites));

        workspace.Settings($"{{ {tables.Synopsis().Split("paste into settings.json: ")[1].Split('\n')[0]} }}");
        var traffic = ScenarioFolder.Load(workspace.Scenario).Settings.Traffic;
        Assert.Equal([new OpenWindow(480, 570), new(990, 1080)], traffic.Select(period => period.Between));
        Assert.Equal([1.4, 1.7], traffic.Select(period => period.Factor), (planted, found) => Math.Abs(planted - found) < 0.051);
        Assert.Equal(
            service.OrderBy(site => site.Key).Select(site => site.Value),
            Rows(tables, "service-times.csv").Select(row => double.Parse(row[^1], CultureInfo.InvariantCulture)),
            (planted, found) => Math.Abs(planted - found) <= 1);
    }

    [Fact]
    public void A_slow_road_that_is_used_only_in_the_morning_is_no_rush_hour()
    {
        var random = new Random(1);

        var estimate = new TrafficEstimate([Trips(8, 2, 40), Trips(8, 9, 10), Trips(8, 9, 15)], TimeZoneInfo.FindSystemTimeZoneById("Asia/Shanghai"));

        Assert.True(estimate.Slots.Count(slot => slot.Factor is not null) >= 18);
        Assert.Empty(estimate.Periods());

        List<Trip> Trips(int from, int hours, double minutes) => [.. Enumerable.Range(0, 150).Select(index =>
            new Trip("t", Midnight.AddHours(from + (hours * index / 150.0)), minutes * (0.92 + (0.16 * random.NextDouble()))))];
    }

    [Fact]
    public void A_few_trips_suggest_nothing()
    {
        var tables = Tables(city, new Drive().To(S1, 15).To(P1, 25).To(Depot, 9).Rows);

        Assert.Contains("Traffic: too few trips", tables.Synopsis());
        Assert.Equal([("P1", "1", ""), ("S1", "1", "")], Rows(tables, "service-times.csv").Select(row => (row[0], row[1], row[^1])));
    }

    [Fact]
    public void Traffic_is_taken_out_of_a_timed_trip_minute_by_minute()
    {
        var settings = new Settings { Traffic = [new(new(1380, 540), 1.5), new(new(510, 540), 2)] };
        Trip[] trips = [new("t", Midnight.AddMinutes(-15), 30), new("t", Midnight.AddMinutes(495), 55), new("t", Midnight.AddHours(12), 20)];

        var free = FreeFlow.Of(new Dictionary<string, Trip[]> { ["road"] = trips }, settings)["road"];

        Assert.Equal([20, 10 + 15 + 10, 20], free.Select(trip => Math.Round(trip.Minutes, 6)));
    }

    [Fact]
    public void A_stop_at_a_charger_is_no_load_and_no_place_to_inspect()
    {
        var empty = new Drive("electric-1").To(S1, 15).To(P1, 25).To(Meadow, 20, stay: 30).To(D1, 15).To(Depot, 15);
        var loaded = new Drive("electric-2").To(S1, 15).To(Meadow, 8, stay: 30).To(P1, 25).To(Depot, 15);

        var tables = Tables(WithCharger(Meadow), [.. empty.Rows, .. loaded.Rows]);

        Assert.Equal(["P1 in 2", "S1 out 2"], Loads(tables));
        Assert.Empty(Rows(tables, "inspect.csv"));
        Assert.Contains(Rows(tables, "legs.csv"), row => row is ["P1", "C", ..]);
        Assert.Contains(Rows(tables, "service-times.csv"), row => row is ["C", "2", ..]);
    }

    [Theory]
    [InlineData("electric-1", "D1 in 1;P1 in 1;S1 out 1;S2 out 1")]
    [InlineData("diesel-01", "D1 in 2;P1 out 1;P1 in 1;S1 out 1;S2 out 1")]
    public void A_charger_in_a_backfill_sites_yard_takes_only_the_calls_of_empty_electric_trucks(string truck, string loads) => Assert.Equal(
        loads.Split(';'), Loads(Tables(WithCharger(D1), new Drive(truck).To(S1, 15).To(P1, 25).To(D1, 9).To(S2, 9).To(D1, 9).To(Depot, 15).Rows)));

    [Fact]
    public void A_halt_that_fits_a_break_is_marked_unless_its_load_never_arrives()
    {
        Drive[] drives =
        [
            new Drive("fits").To(S1, 30).To(Meadow, 25, stay: 25).To(P1, 25),
            new Drive("long").To(S1, 30).To(Meadow, 25, stay: 45).To(P1, 25),
            new Drive("early").To(S1, 15).To(Meadow, 8, stay: 20).To(P1, 25),
            new Drive("lost").To(S1, 30).To(Meadow, 25, stay: 25).To(Depot, 25),
        ];

        var tables = Tables(city.WithSettings(all => all with { Breaks = [new(20, new(540, 600))] }), drives.SelectMany(drive => drive.Rows));

        Assert.Equal(["lost no", "long no", "early no", "fits yes"], Rows(tables, "inspect.csv").Select(row => $"{row[0]} {row[^1]}"));
        Assert.Contains("Places to inspect: 4, of which likely breaks: 1.", tables.Synopsis());
    }

    [Fact]
    public void A_plate_or_what_a_fleet_carries_gives_the_payload()
    {
        var rows = new Drive("川a 123").To(S1, 15).To(P1, 25).Rows.ToList();
        var listed = city with { Trucks = [new("川A123", "electric")] };
        var picky = city.WithSite("P1", site => site with { Accepts = ["mixed"] }) with
        {
            Fleets = [.. city.Fleets.Select(fleet => fleet with { Carries = fleet.Power == Power.Electric ? ["slurry"] : [] })],
        };

        Assert.Equal(["10", "15"], new[] { listed, picky }.Select(each => Rows(Tables(each, rows), "loads.csv")[0][4]));
        Assert.Contains("Trucks of no known fleet: 1", Tables(city, rows).Synopsis());
    }

    private static List<string[]> Rows(SurveyTables tables, string name) =>
    [
        .. new StreamReader(new MemoryStream(tables.Files().Single(file => file.Name == name).Content)).ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Skip(1).Select(line => line.Split(',')),
    ];

    private static IEnumerable<string> Loads(SurveyTables tables) => Rows(tables, "loads.csv").Select(row => $"{row[1]} {row[2]} {row[3]}");

    /// <summary>Forty trucks' days. Each road has its own speed, each trip varies by 8%, and one call in five has a queue.</summary>
    private Plan Tours(Dictionary<string, double> service, Func<double, double> factorAt)
    {
        var (random, places, orders) = (new Random(1), city.Sites.ToDictionary(site => site.Id, site => site.Location!.Value), new List<Order>());
        string[] round = ["S1", "P1", "S2", "D1"];
        for (var truck = 0; truck < 40; truck++)
        {
            for (var (leg, minute) = (truck, 380 + (40 * random.NextDouble())); minute < 1140; leg++)
            {
                var (from, to, depart) = (round[leg % 4], round[(leg + 1) % 4], minute);
                var left = Earth.Km(places[from], places[to]) * (2 + (0.5 * (leg % 4))) * (0.92 + (0.16 * random.NextDouble()));
                for (; left > 0; minute += 0.1)
                {
                    left -= 0.1 / factorAt(minute);
                }

                orders.Add(new Order($"t{truck}", "diesel", leg, from, to, Midnight.AddMinutes(depart), Midnight.AddMinutes(minute), null, 0));
                minute += service[to] + (random.Next(5) == 0 ? 20 * random.NextDouble() : 0);
            }
        }

        return new Plan(orders);
    }

    private Scenario WithCharger(GeoPoint place) => city with
    {
        Sites = [new Site("C", SiteKind.Charger, 1) { Location = place, ChargeKw = 200 }, .. city.Sites],
        Fleets = [.. city.Fleets.Select(fleet => fleet with { BatteryKwh = fleet.Power == Power.Electric ? 200 : null })],
    };

    private SurveyTables Tables(Scenario scenario, IEnumerable<string> rows)
    {
        File.WriteAllLines(workspace.PathOf("trace.csv"), rows.Prepend("truck,time,lat,lon"));
        return new SurveyTables(Survey.Of([(workspace.PathOf("trace.csv"), "trace.csv")], scenario), null);
    }
}
