using CwPipeline.Core;
using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Solver;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Support.TinyDay;

namespace CwPipeline.Tests.Replanning;

/// <summary>One truck drives D S B S F D, with legs that leave at 08:00, 08:20, 08:40, 09:00 and 09:20.</summary>
public class ReportedProgressTests
{
    private static Scenario LongDay => TinyDay.Scenario.WithSettings(settings => settings with { ShiftHours = 4 });

    [Fact]
    public void A_late_truck_goes_on_from_where_it_is_and_only_once_it_is_free()
    {
        var alone = LongDay with { Fleets = [LongDay.Fleets[0] with { Trucks = 1 }] };

        var (day, plan) = Replan(alone, TinyDay.Plan, new("09:10"), Marked(1, At(6.5), isLoad: true));

        Assert.Equal([new TruckProgress("t1", At(7), 2) { ReadyAt = At(9), IsLate = true }], day.Replan.Progress);
        Assert.True(day.Check(plan).IsValid);
        Assert.Equal(TinyDay.Plan.Orders.Take(2), plan.Orders.Take(2));
        Assert.InRange(plan.Orders[2].Depart, At(9), At(24));
    }

    [Fact]
    public void A_second_replan_without_reports_still_knows_when_a_late_truck_is_free()
    {
        var (day, plan) = Replan(LongDay, TinyDay.Plan, new("09:10"), Marked(1, At(6.5), isLoad: true));

        var again = DisruptedDay.Of(new(day, day.Roads, Scheme.Market, plan), new("09:20", Tonnages: [new("S", 45)]));

        Assert.Equal(new TruckProgress("t1", At(8), 2) { ReadyAt = At(9), IsLate = true }, again.Replan.Progress[^1]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3.5)]
    public void A_driver_who_was_about_on_time_and_then_fell_silent_is_taken_to_follow_the_orders(double loadedAt)
    {
        var (day, plan) = Replan(LongDay, TinyDay.Plan, new("09:10", Closures: [new("B")]), Marked(1, At(loadedAt), isLoad: true));

        Assert.Empty(day.Replan.Progress);
        Assert.Equal(TinyDay.Plan.Orders, plan.Orders);
        Assert.Throws<BadInputException>(() => Replan(LongDay, TinyDay.Plan, new("09:10"), Marked(1, At(loadedAt), isLoad: true)));
    }

    [Fact]
    public void What_an_early_truck_has_done_stays_although_its_sites_close_and_its_tonnage_is_cancelled()
    {
        var request = new ReplanRequest("08:40", Closures: [new("S"), new("F")], Tonnages: [new("S", 0)]) { Bans = [new("08:40-09:20")] };

        var (day, plan) = Replan(LongDay, TinyDay.Plan, request, Marked(4, At(3.9), isLoad: false));

        Assert.True(day.Check(plan).IsValid);
        Assert.Equal(30, day.Demand[0].Tonnes);
        Assert.Equal(TinyDay.Plan.Orders, plan.Orders);
    }

    [Theory]
    [InlineData("on the road by the clock", 3)]
    [InlineData("marked as dropped", 4)]
    [InlineData("marked as loaded", 3)]
    [InlineData("reported without marks", 3)]
    [InlineData("undelivered", 3)]
    public void A_load_on_a_broken_truck_is_hauled_again_unless_its_driver_has_dropped_it(string known, int legs)
    {
        var request = new ReplanRequest("09:10", [new("t1", "09:05") { Undelivered = known == "undelivered" }]);

        var (day, plan) = Replan(LongDay, TinyDay.Plan, request, known switch
        {
            "marked as dropped" => [Marked(4, At(6.4), isLoad: false)],
            "marked as loaded" => [Marked(3, At(6), isLoad: true)],
            "reported without marks" => [new DriverPosition("t1", null)],
            _ => [],
        });

        Assert.True(day.Check(plan).IsValid);
        Assert.Equal(legs, plan.Orders.Count(order => order.Truck == "t1"));
        Assert.Equal(legs == 3 ? 15 : 0, plan.Orders.Where(order => order.Truck != "t1").Sum(order => order.Tonnes));
    }

    [Theory]
    [MemberData(nameof(ReplanPropertyTests.Seeds), MemberType = typeof(ReplanPropertyTests))]
    [InlineData(448)]
    public void A_day_replanned_again_and_again_with_trucks_anywhere_passes_the_checker_and_keeps_what_was_marked(int seed)
    {
        var (day, random) = (seed % 2 == 0 ? RandomDay.Scenario(seed) : RandomDay.OnTheRoad(seed), new Random(seed));
        var plan = Answer(day, Precision.QuickWholeTrucks);
        for (var at = day.ShiftStart().AddMinutes(random.Next(10, 50)); at < day.ShiftEnd(); at = at.AddMinutes(random.Next(0, 70)))
        {
            var (earlier, request) = (plan, ReplanPropertyTests.Mishaps(day, plan, at, random));
            var positions = plan.Orders.GroupBy(order => order.Truck).Where(_ => random.Next(3) > 0)
                .Select(tour => Anywhere([.. tour], at.AddMinutes(-random.Next(40)), random)).ToArray();
            var ban = seed % 2 == 1 && random.Next(3) == 0 ? ReplanPropertyTests.AnyBan(day, at, random) : null;

            (day, plan) = Replan(day, plan, request with { Bans = ban is null ? [] : [ban] }, positions);

            var verdict = day.Check(plan);
            Assert.True(verdict.IsDrivable, $"At {at}: {string.Join('\n', verdict.Violations)}");
            Assert.Subset(plan.Orders.ToHashSet(), earlier.Orders
                .Where(order => positions.Any(position => position.Truck == order.Truck && order.Leg <= position.LastStop?.Leg)).ToHashSet());
            if (seed % 4 == 1 && random.Next(2) == 0)
            {
                // A ban that is added for the date takes effect at once, even if the orders were replanned ahead.
                var added = new Ban { Hours = [new(0, 1)] };
                var from = at.AddMinutes(-day.Settings.IntervalMinutes);
                var facts =
                    new DayFacts(day with { Replan = null }, [.. day.Replan.Disruptions, new(DisruptionKind.Ban, "", from, from) { Ban = added }]);
                day = DisruptedDay.Of(new(day, day.Roads, Scheme.Market, plan), facts with { Positions = positions }, from);
                plan = Answer(day, Precision.WholeTrucks);
                verdict = day.Check(plan);
                Assert.True(verdict.IsDrivable, $"Before {at}: {string.Join('\n', verdict.Violations)}");
            }
        }
    }

    private static DriverPosition Anywhere(List<Order> tour, DateTimeOffset at, Random random)
    {
        var load = tour.Where(order => order.Tonnes > 0).OrderBy(_ => random.Next()).FirstOrDefault();
        var isLoad = random.Next(2) == 0;
        return new DriverPosition(tour[0].Truck, load is null ? null : new MarkedStop(load.Leg - (isLoad ? 1 : 0), at, isLoad));
    }

    private static DriverPosition Marked(int leg, DateTimeOffset at, bool isLoad) => new("t1", new MarkedStop(leg, at, isLoad));

    private static (Scenario Day, Plan Plan) Replan(Scenario scenario, Plan plan, ReplanRequest request, params DriverPosition[] positions)
    {
        var day = DisruptedDay.Of(new(scenario, scenario.Roads, Scheme.Market, plan), request, positions: positions);
        return (day, Answer(day, Precision.WholeTrucks));
    }

    private static Plan Answer(Scenario day, Precision precision) => new CarrierOptimizer().Answer(
        new AnswerScheme("network", "scheme", Goal.MostProfit, precision, Seed: 1, null), day.Network(), Scheme.Market, CancellationToken.None).Plan;
}
