using CwPipeline.Core.Verification;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Reporting;

public class UnservedReasonsTests
{
    private static readonly Scenario Day = TinyDay.Scenario with { Demand = [new("S", "mixed", 30)] };

    /// <summary>Each reason, a day that earns it, and that day once the advice is taken.</summary>
    private static readonly Dictionary<string, (Scenario Impossible, Scenario Mended)> Days = new()
    {
        ["too few trucks: no fleet has any"] = (Trucks(Day, 0), Trucks(Day, 1)),
        ["too few trucks: all 1 that can serve it are out; add about 1 "] = (Tonnes(Trucks(Day, 1), 60), Tonnes(Trucks(Day, 2), 60)),
        ["bays: S has none"] = (Bays(Day, "S", 0), Day),
        ["bays: S can serve at most 8 trucks, or 120 t of its 200 t; raise its trucks_per_interval to 2 or more"] =
            (Tonnes(Bays(Trucks(Day, 20), "F", 9), 200), Tonnes(Bays(Bays(Trucks(Day, 20), "F", 9), "S", 2), 200)),
        ["bays: 80% of those at F are taken"] =
            (Tonnes(Bays(Trucks(Day, 20), "S", 9), 200), Tonnes(Bays(Bays(Trucks(Day, 20), "F", 9), "S", 9), 200)),
        ["bays and hours: S can serve at most 1 trucks, or 15 t of its 30 t; raise its trucks_per_interval to 2 or more, or widen"] =
            (Hours(Day, "S", 490, 500), Bays(Hours(Day, "S", 490, 500), "S", 2)),
        ["hours: S is closed throughout the shift"] = (Hours(Day, "S", 0, 60), Day),
        ["hours: F cannot serve a truck during the shift"] = (Hours(Day, "F", 0, 60), Day),
        ["no road: none leads to S"] = (Day.WithoutRoads(road => road.To == "S"), Day),
        ["no road: none leads from S to F"] = (Day.WithoutRoads(road => road is { From: "S", To: "F" }), Day),
        ["no facility: none accepts mixed"] = (Accepts(Day, "soil"), Accepts(Day, "mixed")),
        ["no facility: none within reach takes mixed, and the backfill sites have all they need"] =
            (Accepts(TinyDay.Scenario, "soil"), TinyDay.Scenario),
        ["intake limit: F is at its 20 t; raise daily_limit_t by 15 t or more"] = (Intake(Day, 20), Intake(Day, 35)),
        ["intake limit: F cannot take one load"] = (Intake(Day, 5), Intake(Day, 30)),
        ["shift or roads: no truck can leave its depot, haul between S and F"] = (Day.WithSettings(all => all with { ShiftHours = 0.5 }), Day),
        ["no supply: the sites within reach have no more mixed"] = (
            Accepts(Day, "soil") with { Demand = [new("S", "mixed", 15), new("B", "mixed", 30)] },
            Day with { Demand = [new("S", "mixed", 15), new("B", "mixed", 30)] }),
        ["carrier: the carrier that may load for S has no truck"] = (Carrier(Day, trucks: 0), Carrier(Day, trucks: 1)),
        ["carries: no fleet that can serve S carries mixed"] = (Carries(Day, "soil"), Carries(Day, "mixed")),
        ["ban: bans keep every truck from hauling for S"] = (Banned(Day, 500, 600), Banned(Day, 590, 600)),
        ["ban: bans take 50% of the time"] = (Tonnes(Bays(Banned(Trucks(Day, 20), 540, 600), "S", 9), 60), Tonnes(Bays(Trucks(Day, 20), "S", 9), 60)),
        ["battery: no truck that may serve S"] = (Electric(40).WithoutRoads(road => road.To == "C"), Electric(40)),
        ["service time: no haul for S fits"] = (Service(Day, 90), Service(Day, 20)),
        ["breaks: no haul for S leaves room"] = (Break(Day, 80), Break(Day, 30)),
        ["traffic: it makes every haul for S too slow"] = (Traffic(Day, 4), Traffic(Day, 2)),
    };

    public static TheoryData<string> Reasons => [.. Days.Keys];

    [Theory]
    [MemberData(nameof(Reasons))]
    public void An_impossible_day_names_its_limit_and_what_lifts_it(string reason)
    {
        var (day, mended) = Days[reason];
        var solved = day.Solve();
        var plan = CheckedPlan.Of(day, day.Roads, solved.Plan, Scheme.Market, _ => solved.Bound);

        Assert.StartsWith(reason, Assert.Single(new UnservedReasons(day, day.Roads, day.Network(), plan).Explain()).Reason);
        Assert.True(mended.Solve().Verdict.IsValid);
    }

    private static Scenario Trucks(Scenario day, int trucks) => day with { Fleets = [day.Fleets[0] with { Trucks = trucks }] };

    private static Scenario Carrier(Scenario day, int trucks) => day.WithSite("S", site => site with { Carrier = "north" })
        .WithFleet("electric", fleet => fleet with { Carrier = "north", Trucks = trucks });

    private static Scenario Carries(Scenario day, string material) => day with { Fleets = [day.Fleets[0] with { Carries = [material] }] };

    private static Scenario Banned(Scenario day, int from, int until) => day with { Bans = [new Ban { Hours = [new(from, until)] }] };

    /// <summary>One load takes 40 kWh from depot to depot, and the charger is next to the facility.</summary>
    private static Scenario Electric(double kwh) => TinyDay.WithCharger with
    {
        Demand = [new("S", "mixed", 15)],
        Fleets = [TinyDay.WithCharger.Fleets[1] with { BatteryKwh = kwh }],
        Roads = new RoadTable(
            RoadSource.Table, [.. TinyDay.WithCharger.Roads.Roads.Select(road => road is { From: "F", To: "C" } ? road with { Km = 1 } : road)]),
    };

    private static Scenario Service(Scenario day, double minutes) => day.WithSite("S", site => site with { ServiceMinutes = minutes });

    private static Scenario Break(Scenario day, double minutes) => day.WithSettings(all => all with { Breaks = [new(minutes, new(500, 580))] });

    private static Scenario Traffic(Scenario day, double factor) => day.WithSettings(all => all with { Traffic = [new(new(480, 600), factor)] });

    private static Scenario Tonnes(Scenario day, double tonnes) => day with { Demand = [new("S", "mixed", tonnes)] };

    private static Scenario Bays(Scenario day, string id, int bays) => day.WithSite(id, site => site with { TrucksPerInterval = bays });

    private static Scenario Hours(Scenario day, string id, int opens, int closes) =>
        day.WithSite(id, site => site with { OpenHours = [new(opens, closes)] });

    private static Scenario Accepts(Scenario day, string material) => day.WithSite("F", site => site with { Accepts = [material] });

    private static Scenario Intake(Scenario day, double tonnes) => day.WithSite("F", site => site with { DailyLimit = tonnes });
}
