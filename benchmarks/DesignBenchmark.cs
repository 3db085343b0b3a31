using System.CommandLine;

namespace CwPipeline.Benchmarks;

internal sealed class DesignBenchmark : Command
{
    public DesignBenchmark()
        : base("design", "Run cw run on scenarios with each fee search, and print the means over seeds.")
    {
        var folders = CwRunner.ScenariosArgument();
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 5 };
        var methods = new Option<string[]>("--method") { DefaultValueFactory = _ => ["cuts", "mopso"] }.AcceptOnlyFromAmong("cuts", "mopso");
        Arguments.Add(folders);
        Array.ForEach<Option>([seeds, methods], Options.Add);
        SetAction((parseResult, _) => Run(
            parseResult.GetValue(CwRunner.ProgramOption), parseResult.GetRequiredValue(folders),
            parseResult.GetRequiredValue(methods), parseResult.GetValue(seeds)));
    }

    private static async Task Run(string? program, string[] scenarios, string[] methods, int seeds)
    {
        using var runner = new CwRunner(program);
        Console.WriteLine("| Scenario | Method | Baseline | Forecast | Response | Orders | Subsidy | Answers | Search | Whole run | Peak memory |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|---|---|");
        foreach (var scenario in scenarios)
        {
            var folder = runner.FolderOf(scenario);
            foreach (var method in methods)
            {
                // The swarm does all 20 of its rounds, as in the paper.
                string[] options = method == "mopso" ? ["--stop-after", "20"] : [];
                List<Measurement> runs = [];
                for (var seed = 1; seed <= seeds; seed++)
                {
                    runs.Add(await runner.Run(["run", folder, "--seed", $"{seed}", "--method", method, .. options]));
                }

                Console.WriteLine(
                    $"| `{Path.GetFileName(scenario)}` | {method} | {Mean("baseline", "pollution"):N0} " +
                    $"| {runs.Average(run => ProgressParser.Forecast(run.Progress)):N0} " +
                    $"| {Mean("response", "pollution"):N0} | {Mean("dispatch", "pollution"):N0} | {Mean("response", "subsidy"):N0} " +
                    $"| {Mean("design", "evaluations"):N0} | {runs.Average(run => ProgressParser.SearchSeconds(run.Progress)):0.0} s " +
                    $"| {runs.Average(run => run.Seconds):0.0} s | {runs.Max(run => run.Megabytes):N0} MB |");

                double Mean(string section, string field) => runs.Average(run => (double)run.Summary[section]![field]!);
            }
        }
    }
}
