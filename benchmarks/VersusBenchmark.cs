using System.CommandLine;

namespace CwPipeline.Benchmarks;

internal sealed class VersusBenchmark : Command
{
    public VersusBenchmark()
        : base("versus", "Time a command beside another release of cw. The two take turns, so that noise from the machine affects both alike.")
    {
        var other = new Argument<FileInfo>("OTHER_CW").AcceptExistingOnly();
        var command = new Argument<string>("COMMAND").AcceptOnlyFromAmong("plan", "run");
        var scenarios = CwRunner.ScenariosArgument();
        var seeds = new Option<int>("--seeds") { Description = "Each run has its own --seed.", DefaultValueFactory = _ => 5 };
        Array.ForEach<Argument>([other, command, scenarios], Arguments.Add);
        Options.Add(seeds);
        SetAction(async (parseResult, _) =>
        {
            using CwRunner theirs = new(parseResult.GetRequiredValue(other).FullName), ours = new(parseResult.GetValue(CwRunner.ProgramOption));
            Console.WriteLine("| Scenario | Other's time | Time | Speed-up | Profit before subsidy | Pollution | Subsidy |");
            Console.WriteLine("|---|---|---|---|---|---|---|");
            foreach (var scenario in parseResult.GetRequiredValue(scenarios))
            {
                var (folder, pairs) = (ours.FolderOf(scenario), new List<(Measurement Theirs, Measurement Ours)>());
                for (var seed = 1; seed <= parseResult.GetValue(seeds); seed++)
                {
                    string[] arguments = [parseResult.GetRequiredValue(command), folder, "--seed", $"{seed}"];
                    pairs.Add((await theirs.Run(arguments), await ours.Run(arguments)));
                }

                Print(Path.GetFileName(scenario), pairs);
            }
        });
    }

    /// <summary>Times are medians. The orders' figures are means, the other release's first.</summary>
    private static void Print(string scenario, List<(Measurement Theirs, Measurement Ours)> pairs)
    {
        var (before, after) = (Median(pairs.Select(pair => pair.Theirs.Seconds)), Median(pairs.Select(pair => pair.Ours.Seconds)));
        Console.WriteLine(
            $"| `{scenario}` | {before:0.0} s | {after:0.0} s | {before / after:0.0} | {Both(run => run.Profit!.Value - Figure(run, "subsidy"))} " +
            $"| {Both(run => Figure(run, "pollution"))} | {Both(run => Figure(run, "subsidy"))} |");

        string Both(Func<Measurement, double> figure) =>
            $"{pairs.Average(pair => figure(pair.Theirs)):N0} to {pairs.Average(pair => figure(pair.Ours)):N0}";
    }

    private static double Figure(Measurement run, string name) => (double)run.Summary["dispatch"]![name]!;

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
