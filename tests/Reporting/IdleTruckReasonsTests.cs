using CwPipeline.Core;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Reporting.Localization;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Reporting;

/// <summary>Every truck that can serve a site is out, and yet a ban or a battery is what leaves its loads unserved.</summary>
public class IdleTruckReasonsTests
{
    private static readonly Ban Diesel = new() { Power = Power.Diesel };

    /// <summary>One diesel truck, which can haul just these eight loads from 08:00 to 14:00.</summary>
    private static readonly Scenario Day = TinyDay.Scenario.WithSettings(all => all with { ShiftHours = 6 }) with
    {
        Fleets = [TinyDay.Scenario.Fleets[0] with { Trucks = 1 }],
        Demand = [new("S", "mixed", 120)],
    };

    private static readonly Scenario Mixed = Day with { Fleets = [Day.Fleets[0], TinyDay.Scenario.Fleets[1]], Demand = [new("S", "mixed", 210)] };

    private static readonly Dictionary<string, Scenario> Banned = new()
    {
        ["half of the shift"] = Day with { Bans = [Diesel with { Hours = [new(600, 780)] }] },
        ["a sixth of the shift"] = Day with { Bans = [Diesel with { Hours = [new(660, 720)] }] },
        ["the depot's zone"] =
            Day.WithSite("D", site => site with { Zones = ["yard"] }) with { Bans = [new Ban { Zone = "yard", Hours = [new(480, 660)] }] },
        ["one of two fleets"] = Mixed with { Bans = [Diesel] },
    };

    public static TheoryData<string> Bans => [.. Banned.Keys];

    [Theory]
    [MemberData(nameof(Bans))]
    public void A_ban_is_named_if_the_trucks_would_do_without_it(string ban)
    {
        Assert.StartsWith("ban: bans take", Reason(Planner.Plan(Banned[ban]).Unserved));
        Assert.Empty(Planner.Plan(Banned[ban] with { Bans = [] }).Unserved);
    }

    [Fact]
    public void Trucks_are_too_few_if_a_ban_explains_little_or_nothing()
    {
        var heavy = Day with { Demand = [new("S", "mixed", 300)], Bans = [Diesel with { Hours = [new(660, 690)] }] };
        var tomorrow = Diesel with { FromDate = Day.Date.AddDays(1) };

        Assert.Matches("^too few trucks: .*, or shorten a ban$", Reason(Planner.Plan(heavy).Unserved));
        Assert.Matches("^too few trucks: .*, or lengthen the shift$", Reason(Planner.Plan(heavy with { Bans = [tomorrow] }).Unserved));
    }

    [Theory]
    [InlineData("10:00-13:00")]
    [InlineData("11:00-11:40")]
    [InlineData("10:30-24:00")]
    public void A_declared_ban_is_named_after_its_replan_and_after_the_next(string hours)
    {
        var banned = Planner.Replan(Day, Planner.Plan(Day).Plan, new ReplanRequest("10:00") { Bans = [new(hours)] });
        var later = Planner.Replan(banned.Scenario, banned.Plan, new ReplanRequest("13:30", Closures: [new("B")]));

        Assert.StartsWith("ban: ", Reason(banned.Unserved));
        Assert.StartsWith("ban: ", Reason(later.Unserved));
    }

    [Fact]
    public void A_ban_that_is_over_is_not_blamed_for_a_breakdown()
    {
        var day = Mixed with { Demand = [new("S", "mixed", 180)], Bans = [Diesel with { Hours = [new(480, 570)] }] };
        var planned = Planner.Plan(day);

        var broken = Planner.Replan(day, planned.Plan, new ReplanRequest("11:00", [new("electric-1")]));

        Assert.Empty(planned.Unserved);
        Assert.Matches("^too few trucks: .*, or lengthen the shift$", Reason(broken.Unserved));
    }

    [Fact]
    public async Task A_truck_that_is_home_early_with_a_flat_battery_needs_a_charger()
    {
        using var sent = Workspace.AsSent("battery-limit-wrong-remedy/flat");

        (await sent.Do("plan")).Expect(ExitCode.DemandUnmet);

        Assert.Matches("DIG,mixed,30,.battery: 1 of the 1 trucks .*; add a charger", File.ReadAllText(sent.Output("unserved.csv")));
    }

    [Fact]
    public async Task A_call_that_is_too_short_is_named_with_the_minutes_that_mend_it()
    {
        using var sent = Workspace.AsSent("battery-limit-wrong-remedy/short-call");

        (await sent.Do("plan")).Expect(ExitCode.DemandUnmet);
        Assert.Contains("raise service_minutes to 20 at PLUG", File.ReadAllText(sent.Output("unserved.csv")));

        sent.Edit("sites.csv", "charge_kw", "charge_kw,service_minutes");
        sent.Edit("sites.csv", "1,120", "1,120,20");
        (await sent.Do("plan")).Expect(ExitCode.Done);
    }

    [Fact]
    public void A_longer_call_is_advised_only_if_it_fits_in_the_shift()
    {
        // A load takes 40 kWh from depot to depot, and 42 by way of the charger, which adds 2 in an interval.
        var day = Electric(kwh: 40, tonnes: 15).WithSite("C", site => site with { ChargeKw = 12 });
        var longer = day.WithSite("C", site => site with { ServiceMinutes = 30 });

        Assert.Contains("raise service_minutes to 30 at C", Reason(Planner.Plan(day).Unserved));
        Assert.Empty(Planner.Plan(longer).Unserved);
        Assert.All([day, longer], each => Assert.StartsWith(
            "battery: no truck that may serve S", Reason(Planner.Plan(each.WithSettings(all => all with { ShiftHours = 7 / 6.0 })).Unserved)));
    }

    [Fact]
    public void A_charger_that_adds_too_little_for_more_loads_is_named()
    {
        var day = Electric(kwh: 50, tonnes: 60).WithSite("C", site => site with { ChargeKw = 12 });

        Assert.Matches("^battery: .* charge_kw or trucks_per_interval at C,", Reason(Planner.Plan(day).Unserved));
        Assert.Empty(Planner.Plan(day.WithSite("C", site => site with { ChargeKw = 300 })).Unserved);
    }

    [Fact]
    public void A_battery_is_not_blamed_for_a_truck_that_works_all_day() =>
        Assert.StartsWith("too few trucks", Reason(Planner.Plan(Electric(kwh: 280, tonnes: 300)).Unserved));

    [Fact]
    public void A_full_charger_is_named_while_electric_trucks_are_spare()
    {
        var day = Electric(kwh: 40, tonnes: 90).WithFleet("electric", fleet => fleet with { Trucks = 9 })
            .WithSite("C", site => site with { OpenHours = [new(600, 620)] });

        Assert.Contains("of those at C are taken", Reason(Planner.Plan(day).Unserved));
        Assert.Empty(Planner.Plan(day.WithSite("C", site => site with { OpenHours = [] })).Unserved);
    }

    [Fact]
    public void No_leg_that_a_plan_drives_is_taken_to_be_out_of_range()
    {
        var days = Enumerable.Range(1, 60).Select(RandomDay.OnTheRoad).Where(day => day.Fleets.Any(fleet => fleet.BatteryKwh is not null)).ToList();

        Assert.NotEmpty(days);
        Assert.All(days, day =>
        {
            var inRange = TimedBatteryRange.Drives(RoadRules.ApplyTo(day.Network()))
                .Select(leg => (day.Fleets[leg.Fleet].Id, day.Sites[leg.From].Id, day.Sites[leg.To].Id, leg.IsLoaded())).ToHashSet();
            Assert.All(day.Solve().Plan.Orders, order => Assert.Contains((order.Fleet, order.From, order.To, order.Tonnes > 0), inRange));
        });
    }

    private static Scenario Electric(double kwh, double tonnes) => TinyDay.WithCharger with
    {
        Settings = Day.Settings,
        Demand = [new("S", "mixed", tonnes)],
        Fleets = [TinyDay.WithCharger.Fleets[1] with { BatteryKwh = kwh }],
        Roads = new RoadTable(
            RoadSource.Table, [.. TinyDay.WithCharger.Roads.Roads.Select(road => road is { From: "F", To: "C" } ? road with { Km = 1 } : road)]),
    };

    private static string Reason(IReadOnlyList<UnservedDemand> unserved)
    {
        var reason = Assert.Single(unserved).Reason;
        MessageTranslationTests.AssertIsChinese(Localizer.For("zh").TranslateMessage(reason));
        return reason;
    }
}
