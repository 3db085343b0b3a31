using CwPipeline.Domain.Scenarios;
using static CwPipeline.Tests.Checking.Day;
using static CwPipeline.Tests.Support.TinyDay;

namespace CwPipeline.Tests.Checking;

/// <summary>What the rules of the road ask of a replanned day, and what they let pass.</summary>
public class ReplanExceptionTests
{
    private static Day Charging => Electric.Drives("D S B C S F D", fleet: "electric");

    [Fact]
    public void A_declared_ban_holds_for_legs_that_leave_from_then_on()
    {
        Assert.Empty(Base.After(Declares(new Ban(), 8.1)).Broken);
        Assert.Equal(["ban"], Base.After(Declares(new Ban(), 8)).Broken);
    }

    [Fact]
    public void A_closure_keeps_out_a_truck_whose_service_would_overlap_it()
    {
        var slow = Base.Site("F", site => site with { ServiceMinutes = 20 }).LastLegAt(9);

        Assert.Empty(slow.After(Closes("F", 6) with { From = At(9) }).Broken);
        Assert.Equal(["closure"], slow.After(Closes("F", 6) with { From = At(8.9) }).Broken);
    }

    [Fact]
    public void A_truck_on_its_way_to_a_charger_that_closes_gets_no_charge()
    {
        var tight = Charging.Set(settings => settings with { BatteryReserve = 0.25 });

        Assert.Equal(["battery"], tight.After(Closes("C", 4.5)).Broken);
        Assert.Equal(60, tight.After(Closes("C", 4.5)).Log.Stops[2].KwhAfterService);
        Assert.Empty(tight.After(Closes("C", 5.5)).Broken);
        Assert.Equal(["battery"], tight.After(Closes("C", 6) with { From = At(0) }).Broken);
        Assert.Empty(tight.After(Closes("C", 6.1) with { From = At(0) }).Broken);
    }

    [Fact]
    public void The_first_new_leg_may_go_empty_from_production_to_a_charger()
    {
        var day = Electric.Needs(15, 15);

        Assert.Empty(day.After(Closes("S", 4.5)).Drives("D S B S C D", fleet: "electric").Broken);
        Assert.Equal(["allowed-leg"], day.After(Closes("F", 2)).Drives("D S B S C D", fleet: "electric").Broken);
    }

    [Fact]
    public void The_first_new_leg_may_go_from_one_charger_to_another()
    {
        var day = Charging.Needs(15, 15);
        day = day with
        {
            Scenario = day.Scenario with
            {
                Sites = [.. day.Scenario.Sites, new("E", SiteKind.Charger, 1) { ChargeKw = 60 }],
                Roads = day.Scenario.Roads with { Roads = [.. day.Scenario.Roads.Roads, new("C", "E", 5), new("E", "D", 5)] },
            },
        };

        Assert.Empty(day.After(Closes("C", 4.5)).Drives("D S B C E D", fleet: "electric").Broken);
        Assert.Equal(["allowed-leg"], day.After(Closes("F", 2)).Drives("D S B C E D", fleet: "electric").Broken);
    }

    [Fact]
    public void A_recalled_truck_may_wait_out_a_ban_and_get_home_after_the_shift() =>
        Assert.Empty(Base.After(Declares(new Ban { Hours = [new(550, 660)] }, 7)).LastLegAt(18).Broken);

    [Fact]
    public void A_recalled_truck_may_go_by_way_of_one_charger_but_do_no_more_work()
    {
        var replanned = Electric.After(Closes("F", 3));

        Assert.Empty(replanned.Needs(15, 15).Drives("D S B C D", fleet: "electric").Delays(3, 10).Broken);
        Assert.Equal(["within-shift"], Electric.After(Closes("B", 3.5)).Drives("D S B C S F D", fleet: "electric").Delays(4, 2).Broken);
        Assert.Equal(["within-shift"], Electric.After(Closes("B", 3.5)).Drives("D S B S F C D", fleet: "electric").Delays(6, 2).Broken);
    }

    [Fact]
    public void A_truck_may_stay_out_if_the_way_home_would_take_it_below_its_reserve()
    {
        var stopped = Electric.After(Closes("B", 7)).Drives("D S B S F", fleet: "electric");

        Assert.Empty(stopped.Set(settings => settings with { BatteryReserve = 0.31 }).Broken);
        Assert.Equal(["ends-at-depot"], stopped.Set(settings => settings with { BatteryReserve = 0.3 }).Broken);
    }

    /// <summary>Its service ends at 09:20, and the shift at 10:00.</summary>
    [Theory]
    [InlineData(550, 560, false)]
    [InlineData(550, 561, true)]
    [InlineData(609, 700, true)]
    [InlineData(610, 700, false)]
    public void A_truck_may_stay_out_if_a_ban_meets_some_departure_for_home(int opens, int closes, bool may) => Assert.Equal(
        may ? [] : ["ends-at-depot"], Base.After(Declares(new Ban { Hours = [new(opens, closes)] }, 7)).Drives("D S B S F").Broken);

    [Fact]
    public void A_truck_with_a_new_leg_may_not_stay_out() =>
        Assert.Equal(["ends-at-depot"], Base.After(Declares(new Ban { Hours = [new(560, 700)] }, 6)).Drives("D S B S F").Broken);

    [Fact]
    public void A_late_trucks_legs_have_not_begun_and_none_leaves_before_it_is_ready()
    {
        var replanned = Base.Set(settings => settings with { ShiftHours = 3 }).After(Closes("B", 7));

        Assert.Empty(replanned.Reached(2, readyAt: 9).Delays(3, 5).Broken);
        Assert.Equal(["begun-legs"], replanned.Reached(2, readyAt: 9).Delays(3, 4).Broken);
        Assert.Equal(["begun-legs"], replanned.Reached(2, readyAt: 9).Broken);
        Assert.Equal(["begun-legs"], replanned.Delays(3, 5).Broken);
    }

    [Fact]
    public void An_early_trucks_legs_stay_and_no_later_closure_ban_or_breakdown_touches_them()
    {
        Assert.Equal(["begun-legs"], Base.After(Closes("B", 4)).Reached(4).Delays(4, 1).Broken);
        foreach (var change in new[] { Closes("F", 4), Closes("S", 4), Declares(new Ban { Hours = [new(540, 550)] }, 4) })
        {
            Assert.Empty(Base.After(change).Reached(4).Broken);
            Assert.NotEmpty(Base.After(change).Reached(3).Broken);
        }

        Assert.Empty(Base.After(BreaksDown("t1", 4)).Reached(4).Drives("D S B S F").Broken);
        Assert.Equal(["breakdown"], Base.After(BreaksDown("t1", 4)).Reached(4).Broken);
    }

    [Fact]
    public void A_load_that_a_broken_truck_never_dropped_meets_no_demand()
    {
        var broken = Base.After(BreaksDown("t1", 7)).Reached(3);

        Assert.Equal(["demand-met"], broken.Drives("D S B S").Broken);
        Assert.Equal(["begun-legs", "breakdown"], broken.Drives("D S B S F").Broken);
    }

    [Fact]
    public void A_load_under_way_may_not_go_on_to_a_closed_site()
    {
        var day = Base.After(Closes("F", 6.5));

        Assert.Equal(["closure"], (day with { Scenario = day.Scenario with { Replan = day.Scenario.Replan with { DivertsLoads = true } } }).Broken);
    }

    [Fact]
    public void A_diverted_load_is_counted_once_and_pays_for_its_whole_way()
    {
        var (diverted, direct) = (Base.TurnedAway(intervalsMore: 1).Figures, Base.Needs(15, 0).Drives("D S F D").Figures);

        Assert.Equal((15, 15, direct.DrivingCost + 10), (diverted.TonnesHauled, diverted.TonnesTreated, diverted.DrivingCost));
    }

    [Fact]
    public void A_late_drivers_delay_is_no_break_and_the_break_that_it_missed_comes_before_the_next_leg()
    {
        var waits = Base.Set(settings => settings with { ShiftHours = 4 }).Delays(3, 3).Rests(30, 520, 560).After(Closes("B", 7));
        var late = waits with
        {
            Scenario =
                waits.Scenario with { Replan = waits.Scenario.Replan with { Progress = [new("t1", At(7), 2) { ReadyAt = At(9), IsLate = true }] } },
        };

        Assert.Empty(waits.Reached(2, readyAt: 9).Delays(3, 2).Broken);
        Assert.Equal(["driver-break"], late.Delays(3, 4).Broken);
        Assert.Empty(late.Delays(3, 5).Broken);
    }

    [Fact]
    public void A_leg_that_leaves_during_a_slowdown_takes_longer()
    {
        var slow = Base.Set(settings => settings with { ShiftHours = 3 }).After(new(DisruptionKind.Slowdown, "", At(7), At(7)) { Factor = 2 });

        Assert.Equal(["driving-time"], slow.Broken);
        Assert.Empty(slow.Leg(5, order => order with { Arrive = At(10) }).Broken);
    }

    [Fact]
    public void A_broken_trucks_driver_rests_from_its_last_service_on() =>
        Assert.Empty(Base.Rests(30, 560, 590).After(BreaksDown("t1", 8)).Drives("D S B S F").Broken);
}
