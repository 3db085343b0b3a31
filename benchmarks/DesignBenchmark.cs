using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace CwPipeline.Benchmarks;

internal sealed partial class DesignBenchmark : Command
{
    public DesignBenchmark()
        : base("design", "Run cw run on scenario folders with each fee search, and print the means over seeds.")
    {
        var folders = new Argument<string[]>("SCENARIO") { Arity = ArgumentArity.OneOrMore };
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 5 };
        var methods = new Option<string[]>("--method") { DefaultValueFactory = _ => ["cuts", "mopso"] }.AcceptOnlyFromAmong("cuts", "mopso");
        Arguments.Add(folders);
        Array.ForEach<Option>([seeds, methods], Options.Add);
        SetAction((line, _) => Run(line.GetRequiredValue(folders), line.GetRequiredValue(methods), line.GetValue(seeds)));
    }

    private static async Task Run(string[] folders, string[] methods, int seeds)
    {
        using var bench = new Workbench();
        Console.WriteLine("| Scenario | Method | Forecast | Response | Orders | Subsidy | Answers | Search | Whole run |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var folder in folders)
        {
            foreach (var method in methods)
            {
                // The swarm does all 20 of its rounds, as in the paper.
                string[] options = method == "mopso" ? ["--stop-after", "20"] : [];
                List<Measurement> runs = [];
                for (var seed = 1; seed <= seeds; seed++)
                {
                    runs.Add(await bench.Cw(["run", folder, "--seed", $"{seed}", "--method", method, .. options]));
                }

                Console.WriteLine(
                    $"| `{Path.GetFileName(folder)}` | {method} | {runs.Average(run => Figure(Forecast(), run)):N0} " +
                    $"| {Mean("response", "pollution"):N0} | {Mean("dispatch", "pollution"):N0} | {Mean("response", "subsidy"):N0} " +
                    $"| {Mean("design", "evaluations"):N0} | {runs.Average(run => Figure(SearchTime(), run)):0.0} s " +
                    $"| {runs.Average(run => run.Seconds):0.0} s |");

                double Mean(string section, string field) => runs.Average(run => (double)run.Summary[section]![field]!);
            }
        }
    }

    private static double Figure(Regex pattern, Measurement run) =>
        pattern.Matches(run.Progress) is [.., var last] ? double.Parse(last.Groups[1].Value, CultureInfo.InvariantCulture) : double.NaN;

    [GeneratedRegex(@"forecast to pollute ([\d,]+)")]
    private static partial Regex Forecast();

    [GeneratedRegex(@"answers and ([\d.]+) s")]
    private static partial Regex SearchTime();
}
