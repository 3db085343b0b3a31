using System.Diagnostics;
using System.Text;
using CwPipeline.Host;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using ExcelDataReader;

namespace CwPipeline.Tests.EndToEnd;

public sealed class PlanCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task It_writes_orders_that_verify_at_the_profit_it_reports()
    {
        (await workspace.Do("plan")).Expect(ExitCode.Done);

        var verified = (await Verify()).Expect(ExitCode.Done);

        Assert.Equal(
            ["arrivals.html", "bonuses.csv", "dispatch.csv", "dispatch.xlsx", "fees.csv", "order-sheets.html", "report.html", "summary.json"],
            Directory.GetFileSystemEntries(workspace.Out)
            .Select(Path.GetFileName).Order());
        Assert.Contains($"Profit {(double)workspace.Summary["dispatch"]["profit"]:N2},", verified.Output);
        Assert.Matches(@"^truck,fleet,leg,from,to,depart,arrive,material,tonnes\n\S+,1,DEPOT,\w+,2026-03-02T\S+\+08:00,,0\n",
            File.ReadAllText(workspace.Output("dispatch.csv")));
    }

    [Fact]
    public async Task It_passes_through_every_stage_but_the_designer_and_stores_what_each_made()
    {
        (await workspace.Do("plan")).Expect(ExitCode.Done);

        Assert.Equal(["completed"], await Query("SELECT state FROM runs"));
        Assert.Equal(["ingestion", "lower-level-solver", "network-builder", "reporting"],
            await Query("SELECT queue FROM steps WHERE state = 'done' AND queue <> '' ORDER BY 1"));
        Assert.Superset(new HashSet<string> { "Scenario", "Network", "Scheme", "Plan" }, (await Query("SELECT kind FROM documents")).ToHashSet());
    }

    [Fact]
    public async Task A_given_scheme_is_read_with_the_bonuses_beside_it()
    {
        workspace.Settings("""{ "shiftHours": 5, "maxHaulBonus": 50 }""");
        File.WriteAllText(workspace.PathOf("fees.csv"), "facility,fleet,material,fee_per_tonne\nP1,electric,mixed,-5\n");
        File.WriteAllText(workspace.PathOf("bonuses.csv"), "fleet,bonus_per_loaded_km\nelectric,50\n");

        (await workspace.Do("plan", "--fees", workspace.PathOf("fees.csv"))).Expect(ExitCode.Done);

        Assert.Equal(3, (int)workspace.Summary["dispatch"]["trucks"]["electric"]);
        Assert.Contains($"subsidy {(double)workspace.Summary["dispatch"]["subsidy"]:N2};", (await Verify("--fees", workspace.PathOf("fees.csv")))
            .Output);
    }

    [Fact]
    public async Task A_fee_out_of_range_is_bad_input_to_plan_and_a_broken_rule_to_verify()
    {
        File.WriteAllText(workspace.PathOf("fees.csv"), "facility,fleet,fee_per_tonne\nP1,diesel,9\n");
        await workspace.Do("plan");

        Assert.Contains("fees.csv, row 2", (await workspace.Do("plan", "--fees", workspace.PathOf("fees.csv"))).Expect(ExitCode.BadInput).Errors);
        Assert.Contains("fee-range:", (await Verify("--fees", workspace.PathOf("fees.csv"))).Expect(ExitCode.CheckFailed).Output);
    }

    [Fact]
    public async Task Verify_lists_each_rule_that_an_edited_plan_breaks()
    {
        await workspace.Do("plan");
        File.WriteAllLines(workspace.Output("dispatch.csv"), File.ReadAllLines(workspace.Output("dispatch.csv")).Where((_, row) => row != 2));

        var output = (await Verify()).Expect(ExitCode.CheckFailed).Output;

        Assert.Contains("continuous-route:", output);
        Assert.Contains("demand-met:", output);
    }

    [Fact]
    public async Task Bad_input_exits_2_and_writes_nothing()
    {
        workspace.Edit("demand.csv", "143", "lots");

        var outcome = (await workspace.Do("plan")).Expect(ExitCode.BadInput);

        Assert.Equal("cw: demand.csv, row 3: tonnes is 'lots', which is not a number such as 12.5 [E302]", outcome.Errors.Trim());
        Assert.False(Directory.Exists(workspace.Out));
        Assert.Equal(["failed"], await Query("SELECT state FROM runs"));
    }

    [Theory]
    [InlineData("--seed", "x")]
    [InlineData("--time-limit", "-1")]
    [InlineData("--date", "tomorrow")]
    [InlineData("--colour", "red")]
    public async Task Bad_usage_exits_2(string option, string value) =>
        Assert.Contains(option, (await workspace.Do("plan", option, value)).Expect(ExitCode.BadInput).Errors);

    [Fact]
    public async Task An_output_path_that_is_a_file_exits_2()
    {
        File.WriteAllText(workspace.Out, "");

        Assert.Contains("is a file", (await workspace.Do("plan")).Expect(ExitCode.BadInput).Errors);
    }

    [Fact]
    public async Task A_damaged_store_exits_4()
    {
        Directory.CreateDirectory(workspace.Data);
        File.WriteAllText(Path.Combine(workspace.Data, SqliteEngine.FileName), new string('x', 4096));

        Assert.Contains("the store in", (await workspace.Do("plan")).Expect(ExitCode.Unavailable).Errors);
    }

    [Fact]
    public async Task An_impossible_day_exits_3_and_a_later_good_one_clears_its_list()
    {
        workspace.Edit("fleets.csv", "diesel,10,", "diesel,1,");
        (await workspace.Do("plan")).Expect(ExitCode.DemandUnmet);
        Assert.StartsWith("site,material,tonnes,reason\n", File.ReadAllText(workspace.Output("unserved.csv")));

        workspace.Edit("fleets.csv", "diesel,1,", "diesel,10,");
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        Assert.False(File.Exists(workspace.Output("unserved.csv")));
    }

    [Fact]
    public async Task Without_distances_the_output_says_that_they_are_estimates()
    {
        File.Delete(workspace.Input("distances.csv"));

        Assert.Contains("Distances are estimates", (await workspace.Do("plan")).Expect(ExitCode.Done).Output);
        Assert.Equal("coordinates", (string)workspace.Summary["distances"]);
        (await Verify()).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task Names_stay_text_in_every_output()
    {
        foreach (var file in new[] { "sites.csv", "demand.csv", "distances.csv" })
        {
            workspace.Edit(file, "S1,", "=CMD(1),");
            workspace.Edit(file, "S2,", "\"<script>工地, \"\"2\"\"\",");
        }

        (await workspace.Do("plan")).Expect(ExitCode.Done);

        Assert.DoesNotContain(",=CMD", File.ReadAllText(workspace.Output("dispatch.csv")));
        Assert.DoesNotContain("<script>", File.ReadAllText(workspace.Output("report.html")));
        Assert.Contains("=CMD(1)", WorkbookCells().OfType<string>());
        Assert.Contains(new DateTime(2026, 3, 2), WorkbookCells().OfType<DateTime>().Select(time => time.Date));
        (await Verify()).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task An_interrupted_run_exits_130_and_writes_nothing()
    {
        using var district = new Workspace("district-bonus");
        using var interrupt = new CancellationTokenSource();
        using var errors = new Tripwire("Planning", interrupt);

        var code = await Cli.Run(["plan", district.Scenario, "--out", workspace.Out, "--data", workspace.Data],
            TextWriter.Null, errors, interrupt.Token);

        Assert.Equal(130, code);
        Assert.False(Directory.Exists(workspace.Out));
        Assert.Equal(["cancelled"], await Query("SELECT state FROM runs"));
    }

    [Fact]
    public async Task The_same_seed_gives_the_same_files_on_any_number_of_threads()
    {
        using var district = new Workspace("district-bonus");

        Assert.Equal(await Files(threads: 1), await Files(threads: 4));

        async Task<List<byte[]>> Files(int threads)
        {
            string[] arguments = [Path.Combine(AppContext.BaseDirectory, "cw.dll"), "run", district.Scenario,
                "--seed", "5", "--out", district.Out, "--data", district.Data];
            var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{threads}";
            using var process = Process.Start(start);
            await process.WaitForExitAsync();
            Assert.Equal(0, process.ExitCode);
            return [.. Directory.GetFiles(district.Out).Order().Select(File.ReadAllBytes)];
        }
    }

    private Task<Outcome> Verify(params string[] options) =>
        Workspace.Cw(["verify", workspace.Scenario, workspace.Output("dispatch.csv"), .. options]);

    private async Task<IEnumerable<string>> Query(string query)
    {
        using var database = new Database(new SqliteEngine(workspace.Data), TimeProvider.System);
        return await database.Read(sql => sql.Query<string>(query));
    }

    private IEnumerable<object> WorkbookCells()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(File.ReadAllBytes(workspace.Output("dispatch.xlsx"))));
        while (reader.Read())
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                yield return reader.GetValue(column);
            }
        }
    }

    private sealed class Tripwire(string word, CancellationTokenSource source) : StringWriter
    {
        public override void WriteLine(string value)
        {
            if (value.Contains(word, StringComparison.Ordinal))
            {
                _ = source.CancelAsync();
            }
        }
    }
}
