using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Checking.Day;

namespace CwPipeline.Tests.Checking;

/// <summary>For each rule, a day that only just keeps it and one that only just breaks it.</summary>
public class RuleTests
{
    private static readonly Dictionary<string, (Day Keeps, Day Breaks)> Examples = new()
    {
        ["known-names"] = (Base, Base.Leg(2, order => order with { To = "nowhere" })),
        ["allowed-leg"] = (Base.Drives("D F S B S F D"), Base.Drives("D B S B S F D")),
        ["road-exists"] = (Base.Without("B", "F"), Base.Without("B", "S")),
        ["full-payload"] = (Base, Base.Leg(2, order => order with { Tonnes = 14.9 })),
        ["material-handled"] = (Base.Site("F", site => site with { Accepts = ["mixed"] }), Base.Site("F", site => site with { Accepts = ["inert"] })),
        ["material-carried"] = (Base.Fleet("diesel", fleet => fleet with { Carries = ["inert", "mixed"] }),
            Base.Fleet("diesel", fleet => fleet with { Carries = ["inert"] })),
        ["own-carrier"] = (Base.Fleet("diesel", fleet => fleet with { Carrier = "north" }).Site("S", site => site with { Carrier = "north" }),
            Base.Fleet("diesel", fleet => fleet with { Carrier = "south" }).Site("S", site => site with { Carrier = "north" })),
        ["charger-leg"] = (Electric.Drives("D S B C S F D", fleet: "electric"), Electric.Drives("D S B C S F D")),
        ["ban"] = (Base.Bans(new Ban { Hours = [new(490, 500)] }), Base.Bans(new Ban { Hours = [new(490, 501)] })),
        ["driver-break"] = (Base.LastLegAt(10).Rests(20, 560, 580), Base.LastLegAt(10).Rests(20, 559, 579)),
        ["battery"] = (Electric.Set(settings => settings with { BatteryReserve = 0.3 }),
            Electric.Set(settings => settings with { BatteryReserve = 0.301 })),
        ["truck-in-service"] = (Base.Lists(new Truck("t1", "diesel") { OutOfService = [new(2026, 3, 3)] }),
            Base.Lists(new Truck("t1", "diesel") { OutOfService = [new(2026, 3, 2)] }, new Truck("t2", "diesel"))),
        ["time-grid"] = (Base.LastLegAt(9), Base.LastLegAt(8.5)),
        ["driving-time"] = (Base.Set(settings => settings with { SpeedKmh = 30 }), Base.Set(settings => settings with { SpeedKmh = 29.9 })),
        ["within-shift"] = (Base.LastLegAt(11), Base.LastLegAt(12)),
        ["leg-numbers"] = (Base.Leg(5, order => order with { Leg = 9 }), Base.Leg(5, order => order with { Leg = 4 })),
        ["one-fleet"] = (Base, Base.Leg(3, order => order with { Fleet = "electric" })),
        ["starts-at-depot"] = (Base, Base.Drives("F S B S F D")),
        ["ends-at-depot"] = (Base, Base.Drives("D S B S F")),
        ["one-tour"] = (Base.TwoTrucks(1), Base.Drives("D S B D S F D")),
        ["continuous-route"] = (Base, Base.Leg(3, order => order with { From = "F" })),
        ["service-time"] = (Base.LastLegAt(8), Base.LastLegAt(7)),
        ["no-waiting"] = (Paper.LastLegAt(8), Paper.LastLegAt(9)),
        ["fleet-size"] = (Base.TwoTrucks(1), Base.TwoTrucks(1, "electric")),
        ["open-hours"] = (Base.Site("B", site => site with { OpenHours = [new(510, 520)] }),
            Base.Site("B", site => site with { OpenHours = [new(510, 519)] })),
        ["bay-limit"] = (Base.TwoTrucks(0).Site("S", site => site with { TrucksPerInterval = 2 }), Base.TwoTrucks(0)),
        ["intake-limit"] = (Base.Site("F", site => site with { DailyLimit = 15 }), Base.Site("F", site => site with { DailyLimit = 14.9 })),
        ["stock-limit"] = (Base.Needs(15, 30).Drives("D S B F B D"), Base.Needs(15, 30).Drives("D S F B F B D")),
        ["demand-met"] = (Base.Needs(30, 15), Base.Needs(30.1, 15)),
        ["surplus-limit"] = (Base.Needs(15.1, 15), Base.Needs(15, 15)),
        ["begun-legs"] = (Base.After(Closes("B", 8)).LastLegAt(9), Base.After(Closes("B", 8.1)).LastLegAt(9)),
        ["breakdown"] = (Base.After(BreaksDown("t1", 8)).Drives("D S B S F"), Base.After(BreaksDown("t1", 8))),
        ["closure"] = (Base.After(Closes("F", 6.1)), Base.After(Closes("F", 6))),
        ["diversion"] = (Base.TurnedAway(intervalsMore: 1), Base.TurnedAway(intervalsMore: 0)),
        ["pin"] = (Base.After(Pins("t1", 4)), Base.After(Pins("t1", 4)).LastLegAt(9)),
        ["fee-range"] = (Base.Under(new([new("F", "diesel", "mixed", -5)], [])), Base.Under(new([new("F", "diesel", "mixed", -5.01)], []))),
        ["bonus-range"] = (Base.Under(new([], [new("electric", 4)])), Base.Under(new([], [new("diesel", 1)]))),
        ["charge-range"] = (Base.Charges("diesel", 2, most: 2), Base.Charges("diesel", 2.01, most: 2)),
    };

    public static TheoryData<string> Rules => [.. PlanChecker.RuleNames];

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_day_that_keeps_the_rule_passes(string rule) => Assert.Empty(Examples[rule].Keeps.Broken);

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_day_that_breaks_the_rule_fails_by_its_name(string rule) => Assert.Contains(rule, Examples[rule].Breaks.Broken);

    [Fact]
    public void No_truck_leaves_before_the_shift() => Assert.Equal(["within-shift"], Base.Drives("D S B S F D", start: -1).Broken);

    [Fact]
    public void Under_the_papers_rules_a_truck_need_only_have_left_its_last_site()
    {
        Assert.Empty(Paper.Drives("D S B S F D", start: 4).Broken);
        Assert.Equal(["within-shift"], Paper.Drives("D S B S F D", start: 5).Broken);
    }

    [Fact]
    public void Open_hours_may_cross_midnight()
    {
        Assert.Empty(Base.Site("B", site => site with { OpenHours = [new(22 * 60, 8 * 60 + 40)] }).Broken);
        Assert.Equal(["open-hours"], Base.Site("B", site => site with { OpenHours = [new(22 * 60, 8 * 60 + 30)] }).Broken);
    }

    [Fact]
    public void The_surplus_tolerance_widens_the_band() =>
        Assert.Empty(Base.Needs(15, 15).Set(settings => settings with { SurplusTolerance = 1 }).Broken);

    [Fact]
    public void A_plan_that_only_falls_short_can_still_be_driven()
    {
        var verdict = Base.Needs(37, 15).Scenario.Check(TinyDay.Plan);

        Assert.True(verdict is { IsValid: false, IsDrivable: true });
        Assert.Equal([new Shortfall("S", "mixed", 7)], verdict.Shortfalls);
    }

    [Fact]
    public void A_truck_on_its_way_to_a_site_that_closes_may_not_load_there_and_may_leave_it_empty()
    {
        var closed = Base.Needs(15, 15).After(Closes("S", 4.5));

        Assert.Contains("closure", closed.Broken);
        Assert.Empty(closed.Drives("D S B S D").Broken);
        Assert.Equal(["allowed-leg"], Base.Needs(15, 15).After(Closes("F", 2)).Drives("D S B S D").Broken);
    }

    [Fact]
    public void A_spare_truck_that_breaks_down_shrinks_its_fleet() =>
        Assert.Equal(["fleet-size"], Base.TwoTrucks(1).After(BreaksDown("t3", 0)).Broken);
}
