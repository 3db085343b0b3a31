using CwPipeline.Core;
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
    public void A_truck_that_is_out_takes_on_a_new_load_from_where_it_will_be()
    {
        var scenario = TinyDay.Scenario with { Fleets = [TinyDay.Scenario.Fleets[0] with { Trucks = 1 }], Settings = new Settings { ShiftHours = 3 } };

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
    public void While_the_trucks_are_out_a_replan_cannot_reach_back() => Assert.Contains("it is 09:00 now", Assert.Throws<BadInputException>(() =>
        DisruptedDay.Of(TinyDay.Scenario, TinyDay.Scenario.Roads, Scheme.Market, TinyDay.Plan, new("08:30", [new("t1")]), now: TinyDay.At(6))).Message);

    private static void ReplanAgainAndAgain(Scenario day, int seed, bool declaresBans)
    {
        var random = new Random(-seed);
        var scheme = RandomDay.Scheme(day, seed);
        var (plan, at) = (Answer(day, scheme, Precision.QuickWholeTrucks), day.ShiftStart().AddMinutes(random.Next(-10, 50)));
        for (; at < day.ShiftEnd(); at = at.AddMinutes(random.Next(0, 70)))
        {
            var request = Mishaps(day, plan, at, random);
            request = declaresBans && random.Next(3) == 0 ? request with { Bans = [AnyBan(day, at, random)] } : request;
            day = DisruptedDay.Of(day, day.Roads, scheme, plan, request);
            var (earlier, broken) = (plan, day.Replan.Breakdowns());

            plan = Answer(day, scheme, Precision.WholeTrucks);

            var verdict = day.Check(plan, scheme);
            Assert.True(verdict.IsDrivable, $"At {at}: {string.Join('\n', verdict.Violations)}");
            Assert.Equal(
                earlier.Orders.Where(order => order.Depart < at && order.Depart < broken.GetValueOrDefault(order.Truck, at)).ToHashSet(),
                plan.Orders.Where(order => order.Depart < at).ToHashSet());
        }
    }

    private static (Scenario Day, Plan Plan) Replan(Scenario scenario, Plan plan, ReplanRequest request)
    {
        var day = DisruptedDay.Of(scenario, scenario.Roads, Scheme.Market, plan, request);
        return (day, Answer(day, Scheme.Market, Precision.WholeTrucks));
    }

    private static Plan Answer(Scenario day, Scheme scheme, Precision precision) => new CarrierOptimizer().Answer(
        new AnswerScheme("network", "scheme", Goal.MostProfit, precision, Seed: 1, null), day.Network(), scheme, CancellationToken.None).Plan;

    private static ReplanRequest Mishaps(Scenario day, Plan plan, DateTimeOffset at, Random random)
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
