using CwPipeline.Core;
using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Replanning;
using CwPipeline.Core.Solver;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Replanning;

public class ReplanPropertyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40 * RandomDay.Effort)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_day_replanned_again_and_again_passes_the_checker_with_its_begun_legs_unchanged(int seed) =>
        ReplanAgainAndAgain(RandomDay.Scenario(seed), seed, declaresBans: false);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void So_does_a_day_with_rules_of_the_road_on_which_bans_are_declared(int seed) =>
        ReplanAgainAndAgain(RandomDay.OnTheRoad(seed), seed, declaresBans: true);

    [Fact]
    public void A_spare_truck_takes_over_from_a_broken_one_and_no_other_is_disturbed()
    {
        var plan = new Plan([.. TinyDay.Tour("diesel-1", "diesel", 0, "D S B D"), .. TinyDay.Tour("diesel-2", "diesel", 1, "D S F D")]);

        var (day, replanned) = Replan(TinyDay.Scenario, plan, new ReplanRequest("08:15", Breakdowns: [new("diesel-1")]));

        Assert.True(day.Check(replanned).IsValid);
        Assert.Equal(
            [("diesel-1", ChangeKind.Changed), ("electric-1", ChangeKind.Added)],
            OrderChange.Between(plan, replanned).Select(change => (change.Truck, change.Kind)).Order());
    }

    [Fact]
    public void One_carriers_replan_does_not_send_out_anothers_spare_truck()
    {
        var plan = new Plan([.. TinyDay.Tour("diesel-1", "diesel", 0, "D S B S F D")]);
        var scenario = TinyDay.Scenario.WithFleet("diesel", fleet => fleet with { Trucks = 1, Carrier = "north" });
        var (day, byAnyone) = Replan(scenario, plan, new ReplanRequest("08:15", Breakdowns: [new("diesel-1")]));

        var byNorth = Answer(day with { Replan = day.Replan with { Carrier = "north" } }, Scheme.Market, Precision.WholeTrucks);

        Assert.Contains(byAnyone.Orders, order => order.Fleet == "electric");
        Assert.Equal([plan.Orders[0]], byNorth.Orders);
    }

    [Fact]
    public void A_truck_that_is_out_takes_on_a_new_load_from_where_it_will_be()
    {
        var scenario = TinyDay.Scenario with
        {
            Fleets = [TinyDay.Scenario.Fleets[0] with { Trucks = 1 }],
            Settings = new Settings { ShiftHours = 3 },
        };

        var (day, replanned) = Replan(scenario, TinyDay.Plan, new ReplanRequest("09:05", Tonnages: [new("S", 45)]));

        Assert.True(day.Check(replanned).IsValid);
        Assert.Equal("S B S F S F D", string.Join(' ', replanned.Orders.Select(order => order.To)));
    }

    [Fact]
    public void A_truck_whose_load_is_cancelled_on_its_way_goes_home_empty()
    {
        var (day, replanned) = Replan(TinyDay.Scenario, TinyDay.Plan, new ReplanRequest("08:45", Tonnages: [new("S", 0)]));

        Assert.True(day.Check(replanned).IsValid);
        Assert.Equal((15, 0), (day.Demand[0].Tonnes, day.Replan.Disruptions[0].TonnesReported));
        Assert.Equal("S B S D", string.Join(' ', replanned.Orders.Select(order => order.To)));
    }

    [Fact]
    public void A_load_waits_for_a_facility_that_opens_again()
    {
        var (day, replanned) = Replan(TinyDay.Scenario, TinyDay.Plan, new ReplanRequest("08:55", Closures: [new("F", Until: "09:30")]));

        Assert.True(day.Check(replanned).IsValid);
        Assert.Equal(TinyDay.At(9), replanned.Orders.Single(order => order.To == "F").Arrive);
    }

    [Fact]
    public void A_truck_that_finds_its_charger_closed_keeps_only_the_work_that_its_battery_allows()
    {
        var scenario = TinyDay.WithCharger with { Fleets = [TinyDay.WithCharger.Fleets[1] with { BatteryKwh = 80 }] };
        var plan = new Plan([.. TinyDay.Tour("electric-1", "electric", 0, "D S B C S F D")]);

        var (day, replanned) = Replan(scenario, plan, new ReplanRequest("08:45", Closures: [new("C")]));

        Assert.True(day.Check(replanned).IsDrivable);
        Assert.Equal("S B C D", string.Join(' ', replanned.Orders.Select(order => order.To)));
    }

    [Fact]
    public void A_truck_that_is_recalled_with_too_little_charge_goes_home_by_a_charger()
    {
        var roads = TinyDay.WithCharger.Roads.Roads.Select(road => road is { From: "S", To: "D" } ? road with { Km = 50 } : road);
        var scenario = TinyDay.WithCharger with { Fleets = [TinyDay.WithCharger.Fleets[1]], Roads = new RoadTable(RoadSource.Table, [.. roads]) };
        var plan = new Plan([.. TinyDay.Tour("electric-1", "electric", 0, "D S B S F D")]);

        var (day, replanned) = Replan(scenario, plan, new ReplanRequest("08:45", Tonnages: [new("S", 0)]));

        Assert.True(day.Check(replanned).IsValid);
        Assert.Equal("S B S C D", string.Join(' ', replanned.Orders.Select(order => order.To)));
    }

    [Theory]
    [InlineData("09:00-11:00", 18)]
    [InlineData("all", null)]
    public void A_truck_that_a_ban_catches_on_the_road_goes_home_when_the_ban_ends_or_stays_out(string hours, int? leaves)
    {
        var (day, replanned) = Replan(TinyDay.Scenario, TinyDay.Plan, new ReplanRequest("08:55") { Bans = [new(hours)] });

        Assert.True(day.Check(replanned).IsDrivable);
        Assert.Equal(leaves is null ? null : TinyDay.At(leaves.Value), replanned.Orders.SingleOrDefault(order => order.To == "D")?.Depart);
    }

    [Theory]
    [InlineData("08:05", 1)]
    [InlineData("09:25", 0)]
    public void A_driver_is_given_a_break_in_a_replan_only_if_it_has_not_been_had(string at, int breaksAhead)
    {
        var scenario = TinyDay.Scenario with
        {
            Fleets = [TinyDay.Scenario.Fleets[0] with { Trucks = 1 }],
            Settings = new Settings { ShiftHours = 3, Breaks = [new(30, new(510, 600))] },
        };
        var plan = new Plan([.. TinyDay.Tour("t1", "diesel", 0, "D S B S F D").Select(order =>
            order.Leg < 3 ? order : order with { Depart = order.Depart.AddMinutes(30), Arrive = order.Arrive.AddMinutes(30) })]);

        var (day, replanned) = Replan(scenario, plan, new ReplanRequest(at, Tonnages: [new("S", 45)], EveryTruck: true));

        Assert.True(day.Check(replanned).IsValid);
        Assert.Equal(breaksAhead, replanned.Orders.Zip(replanned.Orders.Skip(1))
            .Count(step => step.Second.Depart >= day.Replan.At && (step.Second.Depart - step.First.Arrive).TotalMinutes >= 40));
    }

    [Fact]
    public void While_the_trucks_are_out_a_replan_cannot_reach_back() => Assert.Contains("it is 09:00 now", Assert.Throws<BadInputException>(() =>
        new RequestReader(
            new(TinyDay.Scenario, TinyDay.Scenario.Roads, Scheme.Market, TinyDay.Plan), new(TinyDay.Scenario, []), new("08:30", [new("t1")]),
            now: TinyDay.At(6))).Message);

    private static void ReplanAgainAndAgain(Scenario day, int seed, bool declaresBans)
    {
        var random = new Random(-seed);
        var scheme = RandomDay.Scheme(day, seed);
        var (plan, at) = (Answer(day, scheme, Precision.QuickWholeTrucks), day.ShiftStart().AddMinutes(random.Next(-10, 50)));
        for (; at < day.ShiftEnd(); at = at.AddMinutes(random.Next(0, 70)))
        {
            var request = Mishaps(day, plan, at, random);
            request = declaresBans && random.Next(3) == 0 ? request with { Bans = [AnyBan(day, at, random)] } : request;
            day = DisruptedDay.Of(new(day, day.Roads, scheme, plan), request);
            var (earlier, broken) = (plan, day.Replan.Breakdowns());

            plan = Answer(day, scheme, Precision.WholeTrucks);

            var verdict = day.Check(plan, scheme);
            Assert.True(verdict.IsDrivable, $"At {at}: {string.Join('\n', verdict.Violations)}");

            // Only a breakdown or a closure can disprove a begun leg, and then from the first load that it kept from being delivered.
            var closures = day.Replan.Disruptions.Where(change => change.Kind == DisruptionKind.Closure).ToList();
            var begun = earlier.Orders.Where(order => order.Depart < at).GroupBy(order => order.Truck).SelectMany(tour => tour.TakeWhile(order =>
                order.Tonnes == 0 ? !(order.Depart >= Since(order))
                : !(order.Arrive.AddHours(1) > Since(order))
                    && !closures.Exists(closure => closure.Closes(order.To, order.Arrive) || closure.Subject == order.From)));
            Assert.Subset(plan.Orders.ToHashSet(), begun.ToHashSet());
            Assert.Subset(
                earlier.Orders.Select(order => (order.Truck, order.From, order.Depart)).ToHashSet(),
                plan.Orders.Where(order => order.Depart < at).Select(order => (order.Truck, order.From, order.Depart)).ToHashSet());

            DateTimeOffset? Since(Order order) => broken.TryGetValue(order.Truck, out var since) ? since : null;
        }
    }

    private static (Scenario Day, Plan Plan) Replan(Scenario scenario, Plan plan, ReplanRequest request)
    {
        var day = DisruptedDay.Of(new(scenario, scenario.Roads, Scheme.Market, plan), request);
        return (day, Answer(day, Scheme.Market, Precision.WholeTrucks));
    }

    internal static Plan Answer(Scenario day, Scheme scheme, Precision precision) => new CarrierOptimizer().Answer(
        new AnswerScheme("network", "scheme", Goal.MostProfit, precision, Seed: 1, null), day.Network(), scheme, CancellationToken.None).Plan;

    internal static DeclaredBan AnyBan(Scenario day, DateTimeOffset at, Random random)
    {
        var (from, zones) = (at.AddMinutes(random.Next(-10, 40)), day.Sites.SelectMany(site => site.Zones).Append(null).ToList());
        return new DeclaredBan(
            day.Replan is null && random.Next(3) == 0 ? "all" : $"{from:HH:mm}-{from.AddMinutes(random.Next(10, 200)):HH:mm}",
            zones[random.Next(zones.Count)],
            random.Next(2) == 0 ? null : day.Fleets[random.Next(day.Fleets.Count)].Id);
    }

    internal static ReplanRequest Mishaps(Scenario day, Plan plan, DateTimeOffset at, Random random)
    {
        var trucks = plan.Orders.Select(order => order.Truck).Except(day.Replan?.Breakdowns().Keys.AsEnumerable() ?? []).ToList();
        var (site, row) = (Any([.. day.Sites.Where(site => site.Kind != SiteKind.Depot)]), Any(day.Demand));
        var (kinds, closes) = (random.Next(1, 8), at.AddMinutes(random.Next(-1, 3) * 15));
        var breaks = kinds % 2 == 1 && trucks.Count > 0;
        return new ReplanRequest(
            $"{at:O}",
            breaks ? [new(Any(trucks), random.Next(3) == 0 ? $"{at.AddMinutes(-25):O}" : null)] : [],
            (kinds & 2) > 0 ? [new(site.Id, $"{closes:O}", random.Next(2) == 0 ? null : $"{closes.AddMinutes(random.Next(5, 60)):O}")] : [],
            (kinds & 4) > 0 || (kinds == 1 && !breaks) ? [new(row.Site, random.Next(3) == 0 ? 0 : random.Next(80), row.Material)] : [],
            EveryTruck: random.Next(5) == 0);

        T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
    }
}
