using CwPipeline.Core;
using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Support.TinyDay;

namespace CwPipeline.Tests.Replanning;

/// <summary>Diversions, withdrawals, edits and pins. Truck diesel-1 drives D S B S F D, with a leg every 20 minutes from 08:00.</summary>
public class DispatcherTests
{
    private static Issued Start(Func<Scenario, Scenario> change = null)
    {
        var day = TinyDay.Scenario.WithSettings(settings => settings with { ShiftHours = 4 });
        return new(change?.Invoke(day) ?? day, new Plan([.. Tour("diesel-1", "diesel", 0, "D S B S F D")]));
    }

    [Fact]
    public void A_load_on_its_way_to_a_site_that_closes_goes_on_to_another_and_its_driver_is_called_first()
    {
        var plan = new Plan([.. Tour("diesel-1", "diesel", 1, "D S B D"), .. Tour("diesel-2", "diesel", 0, "D S F D")]);

        var after = (Start() with { Plan = plan }).Then(new("08:35", [new("diesel-2", "08:15")], [new("B")]));

        var load = after.Plan.Orders.Single(order => order is { Truck: "diesel-1", Leg: 2 });
        Assert.Equal(("S", "F", At(3), At(5), 15), (load.From, load.To, load.Depart, load.Arrive, load.Tonnes));
        var first = OrderChange.Of(after.Day.Replan, after.Plan)[0];
        Assert.Equal(("diesel-1", true, At(3.5)), (first.Truck, first.IsDiverted, first.FromTime));
        Assert.Equal([new Shortfall("B", "mixed", 15)], after.Verdict.Shortfalls);
    }

    [Fact]
    public void With_no_road_between_the_two_sites_it_goes_back_by_its_origin()
    {
        var after = Start(day => day.WithoutRoads(road => road is { From: "B", To: "F" })).Then(new("08:25", Closures: [new("B")]));

        Assert.Equal(("F", At(5)), (after.Plan.Orders[1].To, after.Plan.Orders[1].Arrive));
    }

    [Fact]
    public void A_load_that_no_site_can_take_goes_home_and_is_not_delivered()
    {
        var after = Start().Then(new("09:05", Closures: [new("F")]));

        Assert.Equal("S B S D", after.Stops("diesel-1"));
        Assert.Equal(15, after.Verdict.Figures.TonnesHauled);
        Assert.Equal([new Shortfall("S", "mixed", 15)], after.Verdict.Shortfalls);
    }

    [Fact]
    public void A_load_waits_at_a_gate_that_opens_again() =>
        Assert.Equal(At(10), Start().Then(new("09:05", Closures: [new("F", Until: "09:40")])).Plan.Orders.Single(order => order.To == "F").Arrive);

    [Fact]
    public void A_closure_that_is_reported_late_takes_back_the_load_that_was_due_there_and_the_legs_after_it()
    {
        var after = Start().Then(new("09:05", Closures: [new("B", From: "08:15")]));

        Assert.Equal(("F", At(2), At(8)), (after.Plan.Orders[1].To, after.Plan.Orders[1].Depart, after.Plan.Orders[1].Arrive));
    }

    [Fact]
    public void A_driver_who_is_turned_away_at_an_open_site_is_sent_to_another()
    {
        var report = new DriverPosition("diesel-1", null) { TurnedAway = new(2, At(3), IsLoad: false) };

        Assert.Equal("F", Start().Then(new("08:40"), report).Plan.Orders[1].To);
    }

    [Fact]
    public void A_repaired_truck_delivers_the_load_that_it_holds()
    {
        var broken = Start(Alone).Then(new("09:05", [new("diesel-1")]));
        Assert.Equal(("S B S", "mixed"), (broken.Stops("diesel-1"), broken.Day.Replan.Progress.Single().Holds));

        var repaired = broken.Then(new("10:00") { Withdrawn = [1] });

        Assert.Equal(("S B S F D", At(12)), (repaired.Stops("diesel-1"), repaired.Plan.Orders[3].Depart));
        Assert.True(repaired.Verdict.IsValid);
    }

    [Fact]
    public void A_truck_that_a_ban_stranded_goes_on_when_it_is_lifted()
    {
        var stranded = Start(Alone).Then(new("08:55") { Bans = [new("all")] });
        Assert.Equal("S B S", stranded.Stops("diesel-1"));

        Assert.Equal("S B S F D", stranded.Then(new("10:00") { Withdrawn = [1] }).Stops("diesel-1"));
    }

    [Fact]
    public void A_load_that_a_ban_keeps_at_a_closed_gate_is_not_delivered_and_goes_on_once_both_are_over()
    {
        var stuck = Start(Alone).Then(new("09:05", Closures: [new("F")]) { Bans = [new("all")] });
        Assert.Equal(("S B S", 15), (stuck.Stops("diesel-1"), stuck.Verdict.Figures.TonnesHauled));

        var free = stuck.Then(new("10:00") { Withdrawn = [1, 2] });

        Assert.Equal(("S B S F D", "mixed"), (free.Stops("diesel-1"), free.Day.Replan.Progress[^1].Holds));
    }

    [Fact]
    public void A_replan_from_a_mistyped_time_is_taken_back_from_an_earlier_one()
    {
        var wrong = Start(Alone).Then(new("08:55", Tonnages: [new("S", 0)]));

        var right = wrong.Then(new("08:15") { Withdrawn = [1] });

        Assert.Equal((30, 0), (right.Day.Demand[0].Tonnes, right.Day.Replan.Disruptions.Count));
        Assert.True(right.Verdict.IsValid);
    }

    [Fact]
    public void Slow_roads_lengthen_every_leg_that_is_ahead_until_they_are_clear()
    {
        var slow = Start().Then(new("08:25") { Slowdowns = [new(2)] });
        Assert.All(slow.Plan.Orders.Where(order => order.Depart >= At(2.5)), order => Assert.Equal(20, (order.Arrive - order.Depart).TotalMinutes));
        Assert.Equal(At(5), slow.Day.Replan.Progress.Single().ReadyAt);

        var clear = slow.Then(new("08:45") { Withdrawn = [1] });

        Assert.All(clear.Plan.Orders, order => Assert.Equal(10, (order.Arrive - order.Depart).TotalMinutes));
    }

    [Fact]
    public void A_late_driver_still_gets_the_whole_break_that_the_delay_has_eaten()
    {
        var day = Start(day => Alone(day).WithSettings(settings => settings with { Breaks = [new(30, new(520, 560))] }));
        var orders = day.Plan.Orders.Select(order =>
            order.Leg < 3 ? order : order with { Depart = order.Depart.AddMinutes(30), Arrive = order.Arrive.AddMinutes(30) });

        var after = (day with { Plan = new([.. orders]) }).Then(new("09:00") { Delays = [new("diesel-1", 30)] });

        Assert.InRange(after.Plan.Orders[2].Depart, At(10), At(24));
        Assert.Equal(At(7), TruckLog.Of(after.Day, after.Day.Roads, after.Plan)["diesel-1"].Breaks.Single().From);
    }

    [Fact]
    public void A_moved_load_keeps_its_times_and_later_replans_leave_both_trucks_alone()
    {
        var moved = Start().Then(new("08:15") { Move = new("diesel-1", 4, "electric-1") });
        Assert.Equal(("S B D", "S F D"), (moved.Stops("diesel-1"), moved.Stops("electric-1")));
        Assert.Equal(At(6), moved.Plan.Orders.Single(order => order.To == "F").Depart);

        var later = moved.Then(new("08:25", Tonnages: [new("S", 45)], EveryTruck: true));

        Assert.Subset(later.Plan.Orders.ToHashSet(), moved.Plan.Orders.ToHashSet());
        Assert.Equal("S F D", later.Stops("diesel-2"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_whole_run_or_a_swap_hands_a_day_to_a_spare_truck(bool swaps)
    {
        var after = Start().Then(swaps
            ? new("07:00") { Swap = new("diesel-1", "DIESEL-2") }
            : new("07:00") { Move = new("diesel-1", 4, "diesel-2", WholeRun: true) });

        Assert.Equal(Start().Plan.Orders.Select(order => order with { Truck = "diesel-2" }), after.Plan.Orders);
    }

    [Fact]
    public void A_load_that_no_longer_fits_after_a_swap_is_offered_to_other_trucks()
    {
        var after = Start(_ => TinyDay.Scenario.WithSettings(settings => settings with { ShiftHours = 1.5 }))
            .Then(new("08:05") { Swap = new("diesel-1", "diesel-2") });

        Assert.Contains("no longer fit after the swap", Assert.Single(after.Day.Notes));
        Assert.True(after.Verdict.IsValid);
    }

    [Theory]
    [InlineData(2, "diesel-2", "is no load that can be moved")]
    [InlineData(4, "diesel-1", "two different trucks")]
    [InlineData(4, "electric-1", "the edit breaks material-carried")]
    public void A_wrong_edit_is_refused_with_its_cause(int leg, string to, string cause)
    {
        var day = Start(day => day.WithFleet("electric", fleet => fleet with { Carries = ["rubble"] }));

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => day.Then(new("08:25") { Move = new("diesel-1", leg, to) })).Message);
    }

    [Fact]
    public void A_pin_gives_way_to_a_closure_and_says_so()
    {
        var after = Start().Then(new("08:05") { Pins = ["diesel-1"] }).Then(new("08:15", Closures: [new("F")]));

        Assert.DoesNotContain(after.Plan.Orders, order => order.To == "F");
        Assert.Contains("diesel-1 is pinned, but", Assert.Single(after.Day.Notes));
    }

    [Fact]
    public void A_truck_that_was_told_to_stay_at_the_depot_is_remembered_by_later_replans()
    {
        var after = Start().Then(new("07:00", Tonnages: [new("S", 0), new("B", 0)])).Then(new("07:10", Closures: [new("F")]));

        Assert.Equal(["diesel-1"], after.Day.Replan.StoodDown.Select(truck => truck.Plate));
    }

    [Theory]
    [MemberData(nameof(ReplanPropertyTests.Seeds), MemberType = typeof(ReplanPropertyTests))]
    [InlineData(323)]
    [InlineData(815)]
    public void Facts_of_every_kind_come_and_go_and_each_plan_passes_the_checker(int seed)
    {
        var (day, random) = (seed % 3 == 0 ? RandomDay.Scenario(seed) : RandomDay.OnTheRoad(seed), new Random(seed));
        var state = new Issued(day, ReplanPropertyTests.Answer(day, Scheme.Market, Precision.QuickWholeTrucks));
        for (var at = day.ShiftStart().AddMinutes(random.Next(-10, 30)); at < day.ShiftEnd(); at = at.AddMinutes(random.Next(-15, 60)))
        {
            var (loads, known) = (state.Plan.Orders.Where(order => order.Tonnes > 0).ToList(), state.Day.Replan?.Disruptions.Count ?? 0);
            var trucks = new TruckRoster(state.Day, state.Plan, []).Names.All.ToList();
            var (load, truck) = (loads.ElementAtOrDefault(random.Next(loads.Count)), trucks.ElementAtOrDefault(random.Next(trucks.Count)) ?? "");
            var request = (random.Next(9), load) switch
            {
                (0, _) => new($"{at:O}") { Slowdowns = [new(1 + random.Next(1, 9) / 4.0, random.Next(2) == 0 ? null : $"{at.AddMinutes(40):O}")] },
                (1, _) => new($"{at:O}") { Pins = [truck] },
                (2, not null) => new($"{at:O}") { Move = new(load.Truck, load.Leg, truck, random.Next(2) == 0) },
                (3, not null) => new($"{at:O}") { Swap = new(load.Truck, truck) },
                (4, not null) => new($"{at:O}") { Delays = [new(load.Truck, random.Next(10, 90))] },
                (5, _) => new($"{at:O}") { Bans = [ReplanPropertyTests.AnyBan(state.Day, at, random)] },
                _ => ReplanPropertyTests.Mishaps(state.Day, state.Plan, at, random),
            };
            var withdrawn = known > 0 && (at < state.Day.Replan.At || random.Next(3) == 0) ? [random.Next(known) + 1] : Array.Empty<int>();
            DriverPosition[] positions = load is null || load.Depart >= at || random.Next(3) > 0 ? []
                : [new(load.Truck, null) { TurnedAway = new(load.Leg - random.Next(2), at, false) }];
            try
            {
                state = state.Then(request with { Withdrawn = withdrawn }, positions);
            }
            catch (BadInputException error)
            {
                Assert.All(error.Problems, problem => Assert.Equal("E801", problem.Code));
            }
        }
    }

    private static Scenario Alone(Scenario day) => day with { Fleets = [day.Fleets[0] with { Trucks = 1 }] };

    private sealed record Issued(Scenario Day, Plan Plan)
    {
        public Verdict Verdict => Day.Check(Plan);

        public string Stops(string truck) => string.Join(' ', Plan.Orders.Where(order => order.Truck == truck).Select(order => order.To));

        /// <summary>Every replan passes through the checker here.</summary>
        public Issued Then(ReplanRequest request, params DriverPosition[] positions)
        {
            var day = DisruptedDay.Of(new(Day, Day.Roads, Scheme.Market, Plan), request, positions);
            var after = new Issued(day, ReplanPropertyTests.Answer(day, Scheme.Market, Precision.WholeTrucks));
            Assert.True(after.Verdict.IsDrivable, $"At {request.At}: {string.Join('\n', after.Verdict.Violations)}");
            return after;
        }
    }
}
