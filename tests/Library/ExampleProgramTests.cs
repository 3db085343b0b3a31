using System.Globalization;
using System.Text.RegularExpressions;
using CwPipeline.Drill;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Library;

/// <summary>The program on the library's page. It is built as a project of its own, which sees only public types.</summary>
public sealed class ExampleProgramTests : IDisposable
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "example");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task It_plans_designs_replans_and_checks()
    {
        var (code, output) = await Run();

        Assert.True(code == 0, output);
        var figures = Regex.Match(output, @"Profit (\d+) of at most (\d+)\nPollution (\d+) falls to (\d+) .*\nNew orders for \w.*\nBroken rules: 0")
            .Groups.Values.Skip(1).Select(group => int.Parse(group.Value, CultureInfo.InvariantCulture)).ToList();
        Assert.True(figures is [var profit, var bound, var before, var after] && profit <= bound && after < before, output);
    }

    [Fact]
    public async Task It_lists_the_problems_of_a_bad_folder()
    {
        workspace.Edit("demand.csv", "S1,mixed,116", "S9,mixed,116");
        workspace.Edit("fleets.csv", "diesel,10,", "diesel,ten,");

        var (code, output) = await Run();

        Assert.Equal(2, code);
        Assert.Matches("E302 fleets.csv 3: .*\nE401 demand.csv 2: ", output);
    }

    [Fact]
    public void Its_page_shows_it_as_it_is() => Assert.Contains(
        File.ReadAllText(Path.Combine(Folder, "Program.cs")), File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "library.md")));

    private async Task<(int Code, string Output)> Run()
    {
        using var program = new ChildProcess("dotnet", [Path.Combine(AppContext.BaseDirectory, "PlanADay.dll"), workspace.Scenario], []);
        return (await program.Exit(), program.Output);
    }
}
