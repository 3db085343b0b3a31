using System.Reflection;
using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

public sealed partial class CheckCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Every_problem_is_listed_at_once_and_none_for_another_ones_sake()
    {
        workspace.Edit("settings.json", "shiftHours", "shfitHours");
        workspace.Edit("sites.csv", "30.570019,104.245115", "104.245115,30.570019");
        workspace.Edit("sites.csv", "30.600177", "3.600177");
        workspace.Edit("sites.csv", "S1,production", "S1,quarry");
        workspace.Edit("sites.csv", "P2,facility", "P1,facility");
        workspace.Edit("fleets.csv", "payload_t", "paylod_t");
        workspace.Edit("demand.csv", "143", "-143");
        workspace.Edit("demand.csv", "101", "99990000");
        workspace.Edit("demand.csv", "D1", "D7");

        var output = (await Workspace.Cw("check", workspace.Scenario)).Expect(ExitCode.BadInput).Output;

        Assert.Equal(
            [
                "E602  settings.json, line 2", "E402  sites.csv, row 4", "E307  sites.csv, row 5", "E501  sites.csv, row 6",
                "E202  fleets.csv, row 1", "E309  demand.csv, row 3", "E310  demand.csv, row 4", "E401  demand.csv, row 5",
                "W501  sites.csv, row 7", "W401  distances.csv, row 3",
            ],
            Finding().Matches(output).Select(match => match.Value));
        Assert.All((string[])["did you mean 'shiftHours'", "did you mean 'payload_t'", ProblemCode.ExcessiveTonnes.Remedy, "8 errors"],
            text => Assert.Contains(text, output));
    }

    [Fact]
    public async Task Swapped_coordinates_are_found_where_both_are_in_range()
    {
        File.WriteAllText(
            workspace.Input("sites.csv"),
            File.ReadAllText(workspace.Input("sites.csv")).Replace(",104.", ",10.").Replace("30.570019,10.245115", "10.245115,30.570019"));

        Assert.Contains("E501  sites.csv, row 6", (await Workspace.Cw("check", workspace.Scenario)).Expect(ExitCode.BadInput).Output);
    }

    [Fact]
    public async Task Unlikely_demand_is_only_warned_of()
    {
        workspace.Edit("demand.csv", "143", "143000");
        workspace.Edit("demand.csv", "S3,mixed", "S3,asbestos");
        workspace.Edit("sites.csv", "pollution_per_tonne", "accepts");

        var output = (await Workspace.Cw("check", workspace.Scenario)).Expect(ExitCode.Done).Output;

        Assert.Contains("W701  demand.csv, row 3", output);
        Assert.Contains("no facility handles 'asbestos'", output);
    }

    [Theory]
    [InlineData("sites.csv", "X{0},production,30.6,104.2,1,", 1000)]
    [InlineData("fleets.csv", "f{0},diesel,1,15,15,1,1", 50)]
    [InlineData("fleets.csv", "f{0},diesel,19000,15,15,1,1", 2)]
    [InlineData("demand.csv", "2026-03-02,S1,m{0},1", 100)]
    public async Task Past_a_limit_it_is_refused(string file, string row, int rows)
    {
        File.AppendAllLines(
            workspace.Input(file), Enumerable.Range(0, rows).Select(index => row.Replace("{0}", $"{index}", StringComparison.Ordinal)));

        Assert.Contains($"E105  {file}", (await Workspace.Cw("check", workspace.Scenario)).Expect(ExitCode.BadInput).Output);
    }

    [Fact]
    public async Task The_starter_folder_is_clean_and_plans_and_is_never_overwritten()
    {
        var folder = workspace.PathOf("starter");
        (await Workspace.Cw("init", folder)).Expect(ExitCode.Done);

        Assert.StartsWith("0 errors and 0 warnings", (await Workspace.Cw("check", folder)).Output);
        (await workspace.OnStore("plan", folder, "--out", workspace.Out)).Expect(ExitCode.Done);
        (await Workspace.Cw("init", folder)).Expect(ExitCode.BadInput);
    }

    [Fact]
    public async Task When_asked_a_day_is_planned_without_its_bad_rows_and_says_so()
    {
        workspace.Settings("""{ "shiftHours": 5, "skipBadRows": true }""");
        workspace.Edit("demand.csv", "143", "lots");

        var output = (await workspace.Do("plan")).Expect(ExitCode.Done).Output;

        Assert.Contains("Skipped demand.csv, row 3: tonnes is 'lots'", output);
        Assert.Single(workspace.Summary["notes"].AsArray());
        Assert.DoesNotContain("S2", File.ReadAllText(workspace.Output("planned-demand.csv")));

        workspace.Edit("demand.csv", ",mixed,1", ",mixed,x");
        (await workspace.Do("plan")).Expect(ExitCode.BadInput);
    }

    [Fact]
    public void Every_code_is_documented_with_its_remedy()
    {
        var page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "problems.md"));
        var codes = typeof(ProblemCode).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (ProblemCode)field.GetValue(null)).ToList();

        Assert.Distinct(codes.Select(code => code.Id));
        Assert.All(codes, code => Assert.Matches($@"\| {code.Id} \| .+ \| {Regex.Escape(code.Remedy)} \|", page));
    }

    [GeneratedRegex(@"[EW]\d{3}  [^:]+")]
    private static partial Regex Finding();
}
