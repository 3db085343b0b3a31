using CwPipeline.Core;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Library;

public sealed class BadInputTests : IDisposable
{
    private static readonly Dictionary<string, Func<Scenario, Scenario>> Mistakes = new()
    {
        ["E603 settings"] = day => day.WithSettings(settings => settings with { SpeedKmh = double.NaN }),
        ["E603 settings #zone"] = day => day.WithSettings(settings => settings with { TimeZone = "Mars/Olympus" }),
        ["E603 settings #start"] = day => day.WithSettings(settings => settings with { ShiftStart = new TimeOnly(8, 0, 30) }),
        ["E603 settings #emissions"] = day => day.WithSettings(settings => settings with { Emissions = new() { HeatingValue = 0 } }),
        ["E402 sites 5"] = day => day with { Sites = [.. day.Sites, day.Sites[1]] },
        ["E301 sites 5"] = day => day with { Sites = [.. day.Sites, new Site(null, SiteKind.Facility, 1)] },
        ["E307 sites 5"] = day => day with { Sites = [.. day.Sites, new Site("X", (SiteKind)99, 1)] },
        ["E304 sites 2"] = day => day.WithSite("S", site => site with { TrucksPerInterval = -1 }),
        ["E304 sites 2 #latitude"] = day => day.WithSite("S", site => site with { Location = new(104, 30) }),
        ["E305 sites 4"] = day => day.WithSite("F", site => site with { OpenHours = [new(480, 1800)] }),
        ["E312 sites 4"] = day => day.WithSite("F", site => site with { MarketFee = 3.125 }),
        ["E312 settings"] = day => day.WithSettings(settings => settings with { MarketFee = 5.125 }),
        ["E404 fleets"] = day => day with { Fleets = [] },
        ["E304 fleets 1"] = day => day with { Fleets = [day.Fleets[0] with { Payload = 0 }] },
        ["E302 fleets 1"] = day => day with { Fleets = [day.Fleets[0] with { Payload = 15.0004 }] },
        ["E401 fleets 1"] = day => day with { Fleets = [day.Fleets[0] with { Depot = "S" }] },
        ["E305 demand"] = day => day with { Date = default },
        ["E401 demand 1"] = day => day with { Demand = [new("s", "mixed", 1)] },
        ["E304 demand 1"] = day => day with { Demand = [new("S", "mixed", double.PositiveInfinity)] },
        ["E402 demand 3"] = day => day with { Demand = [.. day.Demand, day.Demand[0]] },
        ["E401 roads 1"] = day => day with { Roads = new(RoadSource.Table, [new("D", "X", 1)]) },
        ["E304 roads 1"] = day => day with { Roads = new(RoadSource.Table, [new("D", "S", -1)]) },
        ["E603 settings #factor"] = day => day.WithSettings(settings => settings with { Traffic = [new(new(480, 540), 0.5)] }),
        ["E603 settings #window"] = day => day.WithSettings(settings => settings with { Breaks = [new(10, new(-30, 540))] }),
        ["E903 settings"] = day => day.WithSettings(settings => settings with { Breaks = [new(10, new(480, 540)), new(10, new(530, 560))] }),
        ["E902 settings"] = day => day.WithSettings(settings => settings with { Rules = RuleSet.Paper, Breaks = [new(10, new(480, 540))] }),
        ["E301 sites 5 #charger"] = day => day with
        {
            Sites = [.. day.Sites, new Site("C", SiteKind.Charger, 1)],
            Fleets = [day.Fleets[0] with { Power = Power.Electric, BatteryKwh = 100, KwhPerKmEmpty = 1, KwhPerKmLoaded = 2 }],
        },
        ["E304 sites 2 #service"] = day => day.WithSite("S", site => site with { ServiceMinutes = 2000 }),
        ["E401 sites 2"] = day => day.WithSite("S", site => site with { Carrier = "nobody" }),
        ["E901 fleets 1"] = day => day with { Fleets = [day.Fleets[0] with { BatteryKwh = 200 }] },
        ["E304 fleets 1 #km"] = day => day with { Fleets = [day.Fleets[0] with { CostPerKm = double.NaN }] },
        ["E401 bans 1"] = day => day with { Bans = [new() { Zone = "nowhere" }] },
        ["E305 bans 1"] = day => day with { Bans = [new() { Hours = [new(0, 2000)] }] },
        ["E401 trucks 1"] = day => day with { Trucks = [new("A1", "nobody")] },
        ["E301 trucks 1"] = day => day with { Trucks = [new(null, day.Fleets[0].Id)] },
        ["E402 trucks 2"] = day => day with { Trucks = [new("A1", day.Fleets[0].Id), new("a 1", day.Fleets[0].Id)] },
        ["E801 disruptions 1 #ban"] = day => day with { Replan = new(TinyDay.Plan, TinyDay.At(1), [new(DisruptionKind.Ban, "", default, default)]) },
        ["E801 disruptions 1"] = day =>
            day with { Replan = new(TinyDay.Plan, TinyDay.At(1), [new(DisruptionKind.Breakdown, "t1", default, default)]) },
    };

    private readonly Workspace workspace = new();

    public static TheoryData<string> Expected => [.. Mistakes.Keys];

    public void Dispose() => workspace.Dispose();

    [Theory]
    [MemberData(nameof(Expected))]
    public void A_mistake_in_a_built_scenario_is_named_by_every_call(string expected)
    {
        var day = Mistakes[expected](TinyDay.Scenario);
        Action[] calls =
        [
            () => Planner.Plan(day), () => Planner.DesignFees(day), () => Planner.Check(day, TinyDay.Plan),
            () => Planner.Replan(day, TinyDay.Plan, new ReplanRequest("09:00")),
        ];

        Assert.All(calls, call => Assert.Equal([expected.Split(" #")[0]], Problems(call)));
    }

    [Fact]
    public void All_mistakes_come_in_one_exception()
    {
        var day = TinyDay.Scenario with { Roads = null, Sites = [.. TinyDay.Scenario.Sites.Take(2)] };
        var scheme = new Scheme([new Fee("F", "diesel", "mixed", 6)], [new HaulBonus("diesel", 1)]);

        Assert.Equal(
            ["E502 sites 1", "E502 sites 2", "E401 demand 2", "E401 fees 1", "E304 fees 1", "E304 bonuses 1"],
            Problems(() => Planner.Plan(day, scheme)));
    }

    [Fact]
    public void A_fee_out_of_range_is_a_broken_rule_for_the_checker() => Assert.Equal(
        "fee-range",
            Assert.Single(Planner.Check(TinyDay.Scenario, TinyDay.Plan, new Scheme([new Fee("F", "diesel", "mixed", 6)], [])).Violations).Rule);

    [Fact]
    public void A_replan_lists_each_wrong_report_and_refuses_broken_orders()
    {
        var request = new ReplanRequest("08:30", [new Breakdown("t9")], [new Closure("D")], [new TonnageChange("S", -1)]);

        Assert.Equal(["E801 replan", "E801 replan", "E801 replan"], Problems(() => Planner.Replan(TinyDay.Scenario, TinyDay.Plan, request)));
        Assert.Equal(["E801 replan"], Problems(() => Planner.Replan(TinyDay.Scenario, TinyDay.Plan, request with { At = "noon" })));
        Assert.Equal(
            ["E802 orders"], Problems(() => Planner.Replan(TinyDay.Scenario, TinyDay.Plan.WithLeg(2, order => order with { Tonnes = 1 }), request)));
    }

    [Fact]
    public void A_missing_folder_or_day_is_a_problem_too_and_warnings_are_handed_over()
    {
        Assert.Equal(["E106 nowhere"], Problems(() => ScenarioFolder.Load("nowhere")));
        Assert.Equal(["E405 demand.csv"], Problems(() => ScenarioFolder.Load(workspace.Scenario, new DateOnly(2020, 1, 1))));

        workspace.Settings("{\n  \"speedKmh\": 0\n}");
        Assert.Equal(["E603 settings.json 2"], Problems(() => ScenarioFolder.Load(workspace.Scenario)));

        workspace.Settings("{}");
        workspace.Edit("demand.csv", "tonnes\n", "tonnes,colour\n");
        workspace.Edit("demand.csv", ",116\n", ",116,red\n");
        List<InputProblem> warnings = [];
        ScenarioFolder.Load(workspace.Scenario, onWarning: warnings.Add);
        Assert.Equal("W201", Assert.Single(warnings).Code);
    }

    [Fact]
    public void Whatever_the_readers_accept_passes_as_a_built_scenario()
    {
        var days = Directory.GetDirectories(Path.Combine(AppContext.BaseDirectory, "samples")).SelectMany(folder => ScenarioFolder.LoadDays(folder))
            .Concat(Enumerable.Range(1, 50).Select(RandomDay.Scenario));

        Assert.All(days, day => Assert.True(Planner.Check(day, new Plan([])).IsDrivable));
    }

    private static IEnumerable<string> Problems(Action call) =>
        Assert.Throws<BadInputException>(call).Problems.Select(problem => $"{problem.Code} {problem.File} {problem.Row}".TrimEnd());
}
