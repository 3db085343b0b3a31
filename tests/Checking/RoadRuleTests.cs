using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Checking.Day;
using static CwPipeline.Tests.Support.TinyDay;

namespace CwPipeline.Tests.Checking;

/// <summary>The edges of the rules of the road. <see cref="RuleTests"/> has the plain case of each.</summary>
public class RoadRuleTests
{
    private static Day Charging => Electric.Drives("D S B C S F D", fleet: "electric");

    [Fact]
    public void Service_is_rounded_up_to_whole_intervals()
    {
        Assert.Empty(Base.Site("F", site => site with { ServiceMinutes = 10 }).Broken);
        Assert.Equal(["service-time"], Base.Site("F", site => site with { ServiceMinutes = 10.5 }).Broken);
        Assert.Empty(Paper.Site("F", site => site with { ServiceMinutes = 11 }).LastLegAt(9).Broken);
        Assert.Equal(["no-waiting"], Paper.Site("F", site => site with { ServiceMinutes = 11 }).LastLegAt(10).Broken);
    }

    [Fact]
    public void A_truck_holds_its_bay_for_the_whole_service()
    {
        var slow = Base.Site("S", site => site with { ServiceMinutes = 20 });

        Assert.Empty(slow.TwoTrucks(2).Delays(2, 1).Broken);
        Assert.Equal(["bay-limit"], slow.TwoTrucks(1).Delays(2, 1).Broken);
    }

    [Fact]
    public void A_site_is_open_for_the_whole_service()
    {
        var slow = Base.Site("F", site => site with { ServiceMinutes = 20 }).LastLegAt(9);

        Assert.Empty(slow.Site("F", site => site with { OpenHours = [new(550, 560), new(560, 570)] }).Broken);
        Assert.Equal(["open-hours"], slow.Site("F", site => site with { OpenHours = [new(550, 569)] }).Broken);
    }

    /// <summary>The last leg leaves at 09:20 with ten free minutes to go. At a factor of 3, fifteen minutes cover five of them.</summary>
    [Theory]
    [InlineData(550, 560, 1)]
    [InlineData(570, 600, 1)]
    [InlineData(569, 600, 2)]
    [InlineData(560, 575, 2)]
    [InlineData(560, 576, 3)]
    [InlineData(1380, 600, 3)]
    public void Traffic_slows_only_the_minutes_inside_its_window(int opens, int closes, int intervals)
    {
        var day = Base.Slows(3, opens, closes);

        Assert.Equal(intervals, Travel(day, departure: 80).Intervals);
        Assert.Equal(intervals > 1, day.Broken.Contains("driving-time"));
    }

    [Fact]
    public void Where_traffic_overlaps_the_larger_factor_holds() =>
        Assert.Equal(new Travel(2, 15), Travel(Base.Slows(2, 480, 600).Slows(1.5, 0, 0), departure: 0));

    [Fact]
    public void A_ban_holds_only_for_what_it_names()
    {
        var day = Base.Site("B", site => site with { Zones = ["ring", "core"] });
        var ban = new Ban { Zone = "core", Fleet = "diesel", Power = Power.Diesel, Date = new(2026, 3, 2) };

        Assert.Equal(["t1 leg 2", "t1 leg 3"], day.Bans(ban).Scenario.Check(day.Plan).Violations.Select(violation => violation.Message[..8]));
        Assert.Empty(day.Bans(
            ban with { Zone = "port" }, ban with { Fleet = "electric" }, ban with { Power = Power.Electric }, ban with { Date = new(2026, 3, 3) },
            ban with { Hours = [new(22 * 60, 500), new(510, 520), new(530, 600)] }).Broken);
    }

    [Fact]
    public void Bans_hold_on_the_papers_free_legs() => Assert.Equal(["ban"], Paper.Bans(new Ban { Hours = [new(569, 600)] }).Broken);

    /// <summary>The shift starts at 01:30, and the clocks go from 02:00 to 03:00 half an hour later.</summary>
    [Fact]
    public void Windows_follow_the_clock_when_it_changes()
    {
        var day = Base.Set(settings => settings with { TimeZone = "Europe/Berlin", ShiftStart = new(1, 30) });
        day = day with { Scenario = day.Scenario with { Date = new(2026, 3, 29) } };
        day = day.Delays(1, (day.Scenario.ShiftStart() - At(0)).TotalMinutes / 10);

        Assert.Empty(day.Bans(new Ban { Hours = [new(120, 190)] }).Slows(2, 120, 190).Rests(10, 240, 250).Broken);
        Assert.Equal(["ban"], day.Bans(new Ban { Hours = [new(120, 191)] }).Broken);
        Assert.Equal(["driving-time"], day.Slows(2, 120, 191).Broken);
        Assert.Equal(["driver-break"], day.Rests(10, 239, 249).Broken);
    }

    [Fact]
    public void A_break_is_unbroken_and_service_is_no_rest()
    {
        Assert.Equal(["driver-break"], Base.Rests(10, 480, 570).Broken);
        Assert.Equal(["driver-break"], Base.Delays(2, 1).Delays(3, 1).Rests(20, 480, 590).Broken);
        Assert.Empty(Base.Delays(2, 2).Rests(20, 480, 590).Broken);
    }

    [Fact]
    public void The_time_before_the_first_leg_after_the_last_and_at_a_charger_is_rest()
    {
        var day = Charging.Set(settings => settings with { ShiftHours = 3 }).Delays(1, 1).Rests(30, 600, 660).Rests(8, 482, 500).Rests(5, 543, 560);

        Assert.Empty(day.Broken);
        Assert.Equal([new(null, At(0.2), At(1)), new(3, At(6.3), At(6.8)), new LoggedBreak(6, At(12), At(15))], day.Log.Breaks);
    }

    [Fact]
    public void A_charger_adds_its_power_times_the_rounded_service_up_to_full()
    {
        var slow = Charging.Site("C", site => site with { ServiceMinutes = 11, ChargeKw = 90 }).Delays(4, 1);

        Assert.Empty(slow.Broken);
        Assert.Equal(
            [new(1, At(2), 90, 90), new(2, At(4), 70, 70), new(3, At(7), 60, 90), new(4, At(9), 80, 80), new(5, At(11), 60, 60),
                new LoggedStop(6, At(12), 50, 50)],
            slow.Log.Stops);
        Assert.Equal(100, Charging.Site("C", site => site with { ChargeKw = 1700 }).Log.Stops[2].KwhAfterService);
        Assert.Equal(new LoggedStop(1, At(2), null, null), Base.Log.Stops[0]);
    }

    [Fact]
    public void A_truck_must_reach_the_charger_above_its_reserve() =>
        Assert.Equal(["battery"], Charging.Site("C", site => site with { ChargeKw = 1700 })
            .Set(settings => settings with { BatteryReserve = 0.601 }).Broken);

    [Theory]
    [InlineData("D C S B S F D")]
    [InlineData("D S C S B S F D")]
    [InlineData("D S B C B S F D")]
    public void A_charger_lies_only_between_unloading_and_the_next_load_or_home(string stops) =>
        Assert.Contains("allowed-leg", Electric.Drives(stops, fleet: "electric").Broken);

    [Fact]
    public void Any_carrier_may_unload_at_a_site_that_names_another() =>
        Assert.Empty(Base.Site("F", site => site with { Carrier = "north" }).Broken);

    [Fact]
    public void A_fleet_that_lists_its_trucks_has_just_those_in_service()
    {
        Assert.Equal(["truck-in-service", "fleet-size"], Base.TwoTrucks(1).Lists(new Truck("t1", "diesel")).Broken);
        Assert.Empty(Base.TwoTrucks(1, "electric").Lists(new Truck("t1", "electric"), new Truck("t2", "electric")).Broken);
    }

    [Fact]
    public void Absurd_times_give_violations()
    {
        var day = Electric.Site("B", site => site with { ServiceMinutes = 30, OpenHours = [new(480, 600)] })
            .Slows(2, 500, 520).Rests(10, 570, 600).Bans(new Ban { Hours = [new(490, 500)] }).After(Closes("B", 1));
        DateTimeOffset[] times = [DateTimeOffset.MinValue, At(-1e6), At(0.013), At(1e7), DateTimeOffset.MaxValue];

        foreach (var (depart, arrive) in times.SelectMany(depart => times.Select(arrive => (depart, arrive))))
        {
            var wrong = day.Leg(2, order => order with { Depart = depart, Arrive = arrive });

            Assert.Contains("driving-time", wrong.Broken);
            Assert.Contains("driving-time", (wrong with { Plan = new Plan([.. wrong.Plan.Orders.Take(2), wrong.Plan.Orders[1]]) }).Broken);
        }
    }

    private static Travel Travel(Day day, int departure) =>
        new ScenarioFacts(day.Scenario, day.Scenario.Roads).Travel.At(new("F", "D", 5), departure);
}
