using CwPipeline.Benchmarks;
using CwPipeline.Core;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Host;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

public sealed class RoadRuleInputTests : IDisposable
{
    private readonly Workspace workspace = new("real-small");
    private readonly ProblemList problems = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_sample_is_read_with_every_rule_and_passes_as_if_built_in_code()
    {
        var day = Read();

        Assert.Empty(problems.All);
        Assert.Equal([new DriverBreak(20, new(600, 660))], day.Settings.Breaks);
        Assert.Equal([new TrafficPeriod(new(450, 570), 1.4), new(new(1020, 1140), 1.5)], day.Settings.Traffic);
        Assert.True(day.Sites[^1] is { Kind: SiteKind.Charger, ServiceMinutes: 20, ChargeKw: 180 });
        Assert.True(day.Fleets[0] is { CostPerKm: 1.3, BatteryKwh: 90, KwhPerKmEmpty: 1.2, KwhPerKmLoaded: 1.9 });
        Assert.True(day.Bans is [{ Power: Power.Diesel, Zone: "core", Fleet: null, Hours: [{ Opens: 480, Closes: 600 }] }]);
        Assert.Equal([2, 5], day.Fleets.Select(fleet => fleet.Trucks));
        ScenarioValidator.Validate(day, Scheme.Market, enforcesRanges: true);
    }

    [Fact]
    public void Each_date_has_its_own_bans_and_trucks_and_the_setup_has_all()
    {
        workspace.Edit("fleets.csv", "diesel,6,", "diesel,,");
        File.AppendAllText(workspace.Input("demand.csv"), "2026-03-13,S1,mixed,30\n");
        File.WriteAllText(workspace.Input("bans.csv"), "zone,date\nCORE,\nall,2026-03-13\n");

        var days = ScenarioReader.ReadEveryDay(InputFiles.OfScenario(workspace.Scenario), problems);
        var setup = ScenarioReader.ReadSetup(InputFiles.OfScenario(workspace.Scenario), problems);

        Assert.Empty(problems.All);
        Assert.Equal([(1, 5), (2, 6), (2, 6)], days.Append(setup).Select(day => (day.Bans.Count, day.Fleets[1].Trucks)));
        Assert.Equal(["core", null], setup.Bans.Select(ban => ban.Zone));
    }

    [Theory]
    [InlineData("bans.csv", "core", "croe", "E401 bans.csv 2", "did you mean 'core'")]
    [InlineData("bans.csv", "power", "fleet", "", "")]
    [InlineData("bans.csv", "diesel", "petrol", "E307 bans.csv 2", "diesel, electric")]
    [InlineData("bans.csv", "08:00-10:00", "8-10", "E305 bans.csv 2", "hours holds '8-10'")]
    [InlineData("bans.csv", "08:00-10:00", "13:00-08:00", "W901 bans.csv 2", "outside the shift, 08:00-13:00")]
    [InlineData("bans.csv", "hours\ndiesel,core,08:00-10:00", "fleet\ndiesel,core,electric", "W901 bans.csv 2", "'electric' is not diesel")]
    [InlineData("bans.csv", "hours\ndiesel,core,08:00-10:00", "fleet\n,,vans", "E401 bans.csv 2", "only 'electric', 'diesel'")]
    [InlineData("bans.csv", "diesel,core,08:00-10:00", "-,-,-", "E301 bans.csv 2", "all empty")]
    [InlineData("trucks.csv", "川A00005", "川a 00003", "E402 trucks.csv 6", "given in trucks.csv, row 4")]
    [InlineData("trucks.csv", "2026-03-02", "2026-03-02 soon", "E305 trucks.csv 5", "'soon'")]
    [InlineData("trucks.csv", "2026-03-02", "2026-03-02~2026-03-05", "E305 trucks.csv 5", "not a date")]
    [InlineData("trucks.csv", "driver 8,", "driver 8,\nB1,deisel,,", "E401 trucks.csv 10", "did you mean 'diesel'")]
    [InlineData("trucks.csv", "川A00001D,electric,driver 1,\n川A00002D,electric", "electric-2,diesel,,\nB1,diesel", "E402 trucks.csv 2", "'electric'")]
    [InlineData("fleets.csv", "diesel,6", "diesel,9", "W902 fleets.csv 3", "lists 6")]
    [InlineData("fleets.csv", "3.9,,,", "3.9,,,\nvans,diesel,,5,5,1,1,,,,", "E301 fleets.csv 4", "trucks is empty")]
    [InlineData("fleets.csv", "90,1.2,1.9", "90,1.2,", "E901 fleets.csv 2", "kwh_per_km_loaded")]
    [InlineData("fleets.csv", "3.9,,,", "3.9,200,1,2", "E901 fleets.csv 3", "diesel")]
    [InlineData("fleets.csv", "3.9,,,", "3.9,0,0,0", "", "")]
    [InlineData("fleets.csv", "90,1.2,1.9", ",1.2,1.9", "W901 sites.csv 9", "no fleet has a battery")]
    [InlineData("fleets.csv", "battery_kwh", "battery (Ah)", "E204 fleets.csv 1", "kWh")]
    [InlineData("fleets.csv", "cost_per_km", "cost_per_km (per mile)", "E204 fleets.csv 1", "each km")]
    [InlineData("sites.csv", "20,180", "20,", "E301 sites.csv 9", "charge_kw")]
    [InlineData("sites.csv", "3,,,20,", "3,,,301,", "E304 sites.csv 6", "the shift only 300")]
    [InlineData("sites.csv", "3,,,20,", "3,,,200,", "W701 demand.csv 3", "45 t")]
    [InlineData("sites.csv", "3,,,20,", "3,,,20,50", "W301 sites.csv 6", "charge_kw")]
    [InlineData("sites.csv", "246667,,,,,", "246667,,,,15,", "W301 sites.csv 2", "service_minutes")]
    [InlineData("demand.csv", "D1", "C1", "E403 demand.csv 5", "'C1'")]
    [InlineData("settings.json", "\"minutes\": 20", "\"minutes\": 61", "E903 settings.json 5", "longer than its window")]
    [InlineData("settings.json", "10:00-11:00", "07:30-09:00", "W901 settings.json 5", "opens before the shift")]
    [InlineData("settings.json", "10:00-11:00", "12:00-13:20", "W901 settings.json 5", "after the shift")]
    [InlineData("settings.json", "10:00-11:00", "12:00-13:10", "", "")]
    [InlineData("settings.json", "10:00-11:00", "lunch", "E603 settings.json 7", "a window such as")]
    [InlineData("settings.json", "\"minutes\": 20,", "", "E603 settings.json 5", "lacks minutes")]
    [InlineData("settings.json", "\"minutes\"", "\"minuets\"", "E602 settings.json 6", "did you mean 'minutes'")]
    [InlineData("settings.json", "\"breaks\": [", "\"breaks\": [{\"minutes\":5,\"between\":\"10:50-12:00\"},", "E903 settings.json 5", "overlap")]
    [InlineData("settings.json", "1.5", "0.9", "E603 settings.json 17", "from 1 to 10")]
    public void A_mistake_is_named_with_its_place_and_cause(string file, string before, string after, string expected, string cause)
    {
        workspace.Edit(file, before, after);

        var found = Found().Where(problem => expected.StartsWith('W') || expected == "" || problem.Code[0] == 'E').ToList();

        Assert.Equal(expected, string.Join(';', found.Select(problem => $"{problem.Code} {problem.File} {problem.Row}")));
        Assert.All(found, problem => Assert.Contains(cause, problem.Cause));
    }

    [Fact]
    public void The_papers_rules_refuse_breaks_chargers_and_batteries()
    {
        workspace.Edit("settings.json", "\"maxHaulBonus\": 10", "\"rules\": \"paper\"");

        Assert.Equal(["E902 settings.json", "E902 sites.csv", "E902 fleets.csv"], Found().Select(problem => $"{problem.Code} {problem.File}"));
    }

    [Fact]
    public void A_bans_table_with_no_known_column_does_not_ban_everything()
    {
        File.WriteAllText(workspace.Input("bans.csv"), "wo,wann\ncore,08:00-10:00\n");

        Assert.Equal("E201", Found()[0].Code);
    }

    [Fact]
    public void Too_many_breaks_or_bans_are_refused()
    {
        var breaks = Enumerable.Range(8, 7).Select(hour => $$"""{ "minutes": 5, "between": "{{hour}}:00-{{hour}}:30" }""");
        workspace.Settings($$"""{ "breaks": [{{string.Join(',', breaks)}}] }""");
        File.AppendAllLines(workspace.Input("bans.csv"), Enumerable.Repeat("diesel,core,", InputLimits.Bans));

        Assert.Equal(["E105 settings.json", "E105 bans.csv"], Found().Select(problem => $"{problem.Code} {problem.File}"));
    }

    [Fact]
    public void Carriers_and_materials_are_matched_across_tables()
    {
        var (sites, fleets) = (Town.Tables["sites"], Town.Tables["fleets"]);

        Assert.Equal(Town.Clean, Town.Read(Town.Text("sites", sites.Replace("东运", "东 运")), Town.Text("fleets", fleets.Replace("soil", "SOIL"))));
        Assert.Contains(
            "sites.csv, row 3: the carrier '西运' has no fleet",
            Assert.Throws<BadInputException>(() => Town.Read(Town.Text("sites", sites.Replace("东运", "西运")))).Message);
        Town.Read(problems, Town.Text("fleets", fleets.Replace("soil", "siol")));
        Assert.Equal(["W401", "W401", "W704", "W704"], problems.All.Select(problem => problem.Code.Id));
        Assert.Contains("did you mean 'soil'", problems.All[0].Cause);
    }

    [Fact]
    public void Other_units_are_converted_and_plates_take_the_rosters_spelling() => Assert.Equal(Town.Clean, Town.Read(
        Town.Text("sites", Town.Tables["sites"].Replace("charge_kw", "charge (MW)").Replace("1700", "1.7").Replace(",30,,,", ",0.5 h,,,")),
        Town.Text("fleets", Town.Tables["fleets"].Replace("kwh_per_km_empty", "空载电耗(kWh/100km)").Replace("282,1.2,", "282000 Wh,120,")),
        Town.Text("dispatch", Town.Tables["dispatch"].Replace("1号车", "１号 车"))));

    [Theory]
    [InlineData("cubic metres", false)]
    [InlineData("yd3", false)]
    [InlineData("m³", false)]
    [InlineData("grams", false)]
    [InlineData("litres", false)]
    [InlineData("short tons", false)]
    [InlineData("千吨", false)]
    [InlineData("metric tonnes", true)]
    [InlineData("t/day", true)]
    [InlineData("Cubic Haulage", true)]
    [InlineData("东方建设", true)]
    public void A_unit_cell_is_refused_if_it_is_plainly_another_unit(string unit, bool isTonnes)
    {
        File.WriteAllText(workspace.Input("demand.csv"), $"date,site,tonnes,单位\n2026-03-02,S1,30,{unit}\n");

        Assert.Equal(isTonnes ? [] : ["E204"], Found().Select(problem => problem.Code));
    }

    [Fact]
    public void A_ban_from_plain_texts_gets_the_tables_checks()
    {
        var reader = new BanReader(Read(), problems);

        var ban = reader.Parse(" 9:00 至 11:00", "Core", "", "柴油", "ban");

        Assert.True(ban is { Zone: "core", Fleet: null, Power: Power.Diesel, Hours: [{ Opens: 540 }] });
        Assert.Null(reader.Parse("noon", "ring", null, null, "ban"));
        Assert.Equal(["E305", "E401"], problems.All.Select(problem => problem.Code.Id));
    }

    [Fact]
    public void A_sweep_resizes_a_listed_fleet_and_varies_the_new_settings()
    {
        var day = Read();

        Assert.Equal([7, 5], Variations.Apply(new(Variation.ElectricTrucks, 7), day).WithTrucksInService().Fleets.Select(fleet => fleet.Trucks));
        Assert.True(Variations.Apply(new("batteryReserve", 0.3), day).Settings is { BatteryReserve: 0.3, Breaks.Count: 1, Traffic.Count: 2 });
        Assert.Contains("service takes 20", Assert.Throws<BadInputException>(() => Variations.Apply(new("shiftHours", 0.2), day)).Message);
    }

    [Fact]
    public async Task Only_cw_check_asks_for_breaks_and_batteries_and_not_under_the_papers_rules()
    {
        using var plain = new Workspace();
        plain.Settings("""{ "shiftHours": 6.5 }""");

        Assert.Matches("(?s)W903.*W904", (await Workspace.Cw("check", plain.Scenario)).Expect(ExitCode.Done).Output);
        ScenarioFolder.Load(plain.Scenario, onWarning: warning => Assert.Fail(warning.Cause));
        plain.Settings("""{ "shiftHours": 6 }""");
        Assert.DoesNotContain("W903", (await Workspace.Cw("check", plain.Scenario)).Output);
        plain.Settings("""{ "rules": "paper" }""");
        Assert.StartsWith("0 errors and 0 warnings", (await Workspace.Cw("check", plain.Scenario)).Output);
    }

    [Fact]
    public void Generated_districts_are_clean_and_their_rules_vary_with_the_seed()
    {
        var days = Enumerable.Range(1, 4).Select(seed =>
        {
            (SyntheticDistrict.Kinds["real-district"] with { Seed = seed, HasCarriers = seed == 4 }).WriteTo(workspace.PathOf($"{seed}"));
            return ScenarioFolder.Load(workspace.PathOf($"{seed}"), onWarning: warning => Assert.Fail(warning.Cause));
        }).ToList();

        Assert.True(days.DistinctBy(day => day.Fleets[0].BatteryKwh).Count() > 1 && days.DistinctBy(day => day.Settings.Breaks[0]).Count() > 1);
        Assert.Equal(240, days[^1].Trucks.Count);
    }

    private Scenario Read() => ScenarioReader.Read(InputFiles.OfScenario(workspace.Scenario), null, problems);

    private List<InputProblem> Found()
    {
        Assert.True(Record.Exception(Read) is null or BadInputException);
        return problems.ToInputProblems();
    }
}
