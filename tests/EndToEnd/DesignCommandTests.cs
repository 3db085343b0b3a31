using System.Globalization;
using CwPipeline.Core.Csv;
using CwPipeline.Domain;
using CwPipeline.Host;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.EndToEnd;

public class DesignCommandTests
{
    [Fact]
    public async Task A_tariff_is_written_planned_under_judged_again_and_audited()
    {
        using var workspace = Week.Create(dates: 5);

        var designed = (await workspace.Do("design")).Expect(ExitCode.Done);

        var (summary, days) = (workspace.Summary, Rows(workspace.Output("days.csv")));
        Assert.Contains("On the 1 day kept out of the search", designed.Output);
        Assert.Contains("Proven: no scheme gains over", File.ReadAllText(workspace.Output("report.html")));
        Assert.Equal((5, 1), (days.Count, days.Count(day => day["held_out"] == "true")));
        Assert.Equal(days.Average(day => Number(day["subsidy"])), (double)summary["mean"]["response"]["subsidy"], 0.01);
        Assert.Equal(days.Sum(day => Number(day["subsidy"])), (double)summary["periodCost"]["likely"], 0.1);
        Assert.InRange((double)summary["mean"]["value"]["gain"], 1, (double)summary["mean"]["value"]["gainBound"]);
        Assert.All(summary["carriers"].AsArray(), carrier => Assert.True((double)carrier["changePercent"] >= 0));

        var fees = workspace.Output("fees.csv");
        (await Cw("plan", "night", "--date", days[1]["date"], "--fees", fees)).Expect(ExitCode.Done);
        (await Cw("design", "judged", "--fees", fees)).Expect(ExitCode.Done);
        Assert.Contains($"\"pollution\": {days[1]["pollution"]},", File.ReadAllText(workspace.PathOf("night/summary.json")));
        Assert.Equal(days.Select(day => day["subsidy"]), Rows(workspace.PathOf("judged/days.csv")).Select(day => day["subsidy"]));

        (await workspace.OnStore("audit", "export", "1", "--out", workspace.PathOf("tariff.zip"))).Expect(ExitCode.Done);
        (await Workspace.Cw("audit", "verify", workspace.PathOf("tariff.zip"))).Expect(ExitCode.Done);
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
        using var database = new Database(new SqliteEngine(workspace.Data), TimeProvider.System);
        await database.Write(sql => sql.Execute("DELETE FROM documents WHERE kind = 'Certificate'"));
        Assert.Contains("decision 1: the certificate", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed).Output);

        Task<Outcome> Cw(string command, string folder, params string[] options) =>
            workspace.OnStore([command, workspace.Scenario, "--out", workspace.PathOf(folder), .. options]);
    }

    [Fact]
    public async Task An_own_scheme_is_told_which_limits_it_breaks_and_refused_outside_its_ranges()
    {
        using var workspace = Week.Create(""", "maxSubsidy": 10""", dates: 2);
        var fees = Path.Combine(Directory.CreateDirectory(workspace.PathOf("own")).FullName, "fees.csv");
        File.WriteAllText(fees, "facility,fleet,fee_per_tonne\nTIP,north,-5\n");
        File.WriteAllText(workspace.PathOf("own/charges.csv"), "fleet,charge_per_km\nsouth,2\n");

        var judged = (await workspace.Do("design", "--fees", fees)).Expect(ExitCode.Done).Output;
        File.WriteAllText(workspace.PathOf("own/charges.csv"), "fleet,charge_per_km\nsouth,2.5\n");
        var refused = (await workspace.Do("design", "--fees", fees)).Expect(ExitCode.BadInput).Errors;

        Assert.Contains("over maxSubsidy", judged);
        Assert.Contains("South Haulage loses", judged);
        Assert.DoesNotContain("North Haulage loses", judged);
        Assert.Matches("charges.csv, row 2: .*maxDieselCharge", refused);
    }

    [Fact]
    public async Task Unmet_demand_exits_3_and_too_many_dates_are_refused()
    {
        using var workspace = Week.Create();
        File.WriteAllText(workspace.Input("demand.csv"), Week.Demand(new DateOnly(2026, 3, 2), 1, tonnes: 3000));
        Assert.Contains("Demand is not met on 1 day", (await workspace.Do("design", "--time-limit", "2")).Expect(ExitCode.DemandUnmet).Output);

        File.WriteAllText(workspace.Input("demand.csv"), Week.Demand(new DateOnly(2026, 3, 2), 401));
        Assert.Contains("401 dates, over the limit of 400", (await workspace.Do("design")).Expect(ExitCode.BadInput).Errors);
    }

    [Fact]
    public async Task A_night_gets_charges_and_each_facilitys_market_fee_and_leaves_no_stale_charges()
    {
        using var workspace = Week.Create(dates: 1);
        workspace.Edit("sites.csv", "zone,carrier\n", "zone,carrier,market_fee\n");
        workspace.Edit("sites.csv", "0.1,,\n", "0.1,,,9\n");

        (await workspace.Do("run")).Expect(ExitCode.Done);

        var (summary, verified) = (workspace.Summary, await Workspace.Cw(
            "verify", workspace.Scenario, workspace.Output("response.csv"), "--fees", workspace.Output("fees.csv")));
        Assert.Contains($"subsidy {(double)summary["response"]["subsidy"]:N2}", verified.Expect(ExitCode.Done).Output);
        Assert.InRange((double)summary["design"]["leastSubsidy"], double.MinValue, (double)summary["response"]["subsidy"]);
        Assert.Equal(2, Rows(workspace.Output("charges.csv")).Count);
        Assert.Contains("<td>PLANT<td>north<td>mixed<td class=\"number\">9.00", File.ReadAllText(workspace.Output("report.html")));

        workspace.Settings("""{ "shiftHours": 4, "intervalMinutes": 15 }""");
        (await workspace.Do("run")).Expect(ExitCode.Done);
        Assert.False(File.Exists(workspace.Output("charges.csv")));
    }

    private static List<Dictionary<string, string>> Rows(string path) => CsvFile.Rows(new NamedFile(path, File.ReadAllBytes(path)));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
