using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

/// <summary>Whole scenario folders that are easy to misread, each with its right result.</summary>
public class SentFolderTests
{
    [Theory]
    [InlineData("misleading-remedies/cubic-metres", "E204  demand.csv, row 1: 'volume_m3'")]
    [InlineData("misleading-remedies/degrees-minutes", "sites.csv, row 4: lat is '30°37'12″N', which is not in decimal degrees")]
    [InlineData("misleading-remedies/hidden-sheet", "the hidden sheet 'Old'")]
    [InlineData("misleading-remedies/old-xls", "demand.xls: the file is not a workbook, or is damaged or locked with a password; save it as xlsx")]
    [InlineData("misleading-remedies/shift-end", "'shiftEnd' is unknown; give the shift's length as 'shiftHours'")]
    [InlineData("near-miss-files-ignored", "E104  distances.xls")]
    [InlineData("site-both-kinds", "Give it two ids")]
    [InlineData("unit-in-cell-format", "E204  demand.xlsx, row 3: tonnes is '60 m³'")]
    [InlineData("unit-in-cell-format/unit-column", "E204  demand.csv, row 2: unit is 'm3'")]
    public async Task A_refusal_names_the_real_cause(string folder, string cause)
    {
        using var sent = Workspace.AsSent(folder);

        Assert.Contains(cause, (await Workspace.Cw("check", sent.Scenario)).Expect(ExitCode.BadInput).Output);
    }

    [Theory]
    [InlineData("misleading-remedies/metric-ton-zh", "90 t of demand on 2026-03-02")]
    [InlineData("misleading-remedies/wide-dates", "225 t of demand on 3 dates from 2026-03-02")]
    [InlineData("part-loads-billed-full", "W705  demand.csv, row 2: 'DIG1' has 0.4 t")]
    public async Task What_can_be_read_is(string folder, string result)
    {
        using var sent = Workspace.AsSent(folder);

        Assert.Contains(result, (await Workspace.Cw("check", sent.Scenario)).Expect(ExitCode.Done).Output);
    }

    [Theory]
    [InlineData("distance.csv", true)]
    [InlineData("settings.json.txt", true)]
    [InlineData("setting.json", true)]
    [InlineData("Demand (1).csv", true)]
    [InlineData("demand.xls", true)]
    [InlineData("fleets.ods", true)]
    [InlineData("truck.csv", true)]
    [InlineData("限行时段.xlsx", true)]
    [InlineData("fees.csv", true)]
    [InlineData("~$demand.xlsx", false)]
    [InlineData("urban-map.pdf", false)]
    public async Task A_file_that_looks_like_an_input_and_is_not_read_is_named(string name, bool isNamed)
    {
        using var workspace = Workspace.Hamlet();
        File.WriteAllText(workspace.Input(name), "x");

        Assert.Equal(isNamed, (await workspace.Do("plan")).Expect(ExitCode.Done).Errors.Contains($"warning: {name}: the file is not read"));
    }

    [Fact]
    public async Task A_fee_without_a_material_is_for_each_that_no_other_row_names()
    {
        using var sent = Workspace.AsSent("fees-without-material");

        (await sent.Do("plan", "--fees", sent.Input("fees.csv"))).Expect(ExitCode.Done);
        Assert.Equal(-750, (double)sent.Summary["dispatch"]["fees"]);

        File.WriteAllText(sent.Input("fees.csv"), "facility,fleet,material,fee\nTIP,red,,-5\nTIP,red,soil,0\n");
        File.WriteAllText(sent.Input("bonus.csv"), "fleet,bonus\n");
        File.WriteAllText(sent.Input("changes.csv"), "truck,fleet,change,from_leg,from_time\n");

        var errors = (await sent.Do("plan", "--fees", sent.Input("fees.csv"))).Errors;

        Assert.Contains("bonus.csv: the file is not read", errors);
        Assert.DoesNotContain("changes.csv", errors);
        Assert.Equal(-5 * 60, (double)sent.Summary["dispatch"]["fees"]);
    }

    [Fact]
    public async Task A_fee_out_of_range_names_the_settings_that_set_it()
    {
        using var sent = Workspace.AsSent("misleading-remedies/fee-range");

        Assert.Contains("minFee and maxFee", (await sent.Do("plan", "--fees", sent.Input("fees.csv"))).Expect(ExitCode.BadInput).Errors);
    }

    [Fact]
    public async Task The_fee_range_follows_the_market_fee_and_one_that_leaves_it_out_is_warned_of()
    {
        using var sent = Workspace.AsSent("market-fee-outside-range");

        (await sent.Do("run")).Expect(ExitCode.Done);

        Assert.Equal(0, (double)sent.Summary["response"]["pollution"]);
        Assert.InRange((double)sent.Summary["response"]["subsidy"], 1, 300);
        sent.Settings("""{ "marketFee": 45, "maxFee": 5 }""");
        Assert.Contains("W601", (await Workspace.Cw("check", sent.Scenario)).Expect(ExitCode.Done).Output);
    }

    [Fact]
    public async Task Tonnes_that_are_hauled_beyond_the_demand_are_reported()
    {
        using var sent = Workspace.AsSent("part-loads-billed-full");

        Assert.Contains("27.6 t more than the demand", (await sent.Do("plan")).Expect(ExitCode.Done).Output);
        Assert.Equal(27.6, (double)sent.Summary["dispatch"]["surplusTonnes"]);
    }

    [Fact]
    public async Task A_window_that_is_too_short_is_not_called_closed()
    {
        using var sent = Workspace.AsSent("misleading-remedies/short-window");

        (await sent.Do("plan")).Expect(ExitCode.DemandUnmet);

        Assert.Contains("no whole interval of 10 minutes", File.ReadAllText(sent.Output("unserved.csv")));
    }

    [Fact]
    public async Task Only_the_tanker_hauls_slurry_and_loading_takes_its_time()
    {
        using var sent = Workspace.AsSent("fleet-materials-loading-time");

        Assert.DoesNotContain("W201", (await sent.Do("plan")).Expect(ExitCode.Done).Errors);

        var legs = File.ReadLines(sent.Output("dispatch.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(["tanker"], legs.Where(leg => leg[7] == "slurry").Select(leg => leg[1]).Distinct());
        Assert.All(
            legs.Zip(legs.Skip(1)).Where(stop => stop.Second[7].Length > 0),
            stop => Assert.InRange((DateTimeOffset.Parse(stop.Second[5], null) - DateTimeOffset.Parse(stop.First[6], null)).TotalMinutes, 30, 600));
    }

    [Theory]
    [InlineData("02:30", "02:30 (UTC+01:00)")]
    [InlineData("02:30+02:00", "02:30 (UTC+02:00)")]
    public async Task The_night_when_the_clocks_go_back_is_marked_on_the_sheets_and_in_a_replan(string at, string taken)
    {
        using var sent = Workspace.AsSent("clock-change-orders");
        await sent.Do("plan");

        var replan = await sent.OnStore(
            "replan", sent.Scenario, sent.Output("dispatch.csv"), "--at", at, "--breakdown", "red-1", "--out", sent.PathOf("second"));

        Assert.Contains($"Replanned from {taken}", replan.Output);
        var sheets = System.Net.WebUtility.HtmlDecode(File.ReadAllText(sent.Output("order-sheets.html")));
        Assert.Contains("The clocks change from 03:00 to 02:00", sheets);
        Assert.Matches(@"02:50 \(UTC\+02:00\)[^\n]*02:10 \(UTC\+01:00\)", sheets);
    }
}
