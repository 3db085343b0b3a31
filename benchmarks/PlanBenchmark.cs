using System.CommandLine;

namespace CwPipeline.Benchmarks;

internal sealed class PlanBenchmark : Command
{
    public PlanBenchmark()
        : base("plan", "Time cw plan on generated scenarios, and print its gaps to the proven bound.")
    {
        var kinds = new Argument<string[]>("KIND") { Arity = ArgumentArity.OneOrMore }.AcceptOnlyFromAmong([.. SyntheticDistrict.Kinds.Keys]);
        var seeds = new Option<int>("--seeds") { Description = "How many scenarios of each kind.", DefaultValueFactory = _ => 5 };
        Arguments.Add(kinds);
        Options.Add(seeds);
        SetAction((parseResult, _) =>
            Run(parseResult.GetValue(CwRunner.ProgramOption), parseResult.GetRequiredValue(kinds), parseResult.GetValue(seeds)));
    }

    private static async Task Run(string? program, string[] kinds, int seeds)
    {
        using var runner = new CwRunner(program);
        Console.WriteLine("| Kind | Mean gap | Worst gap | Mean time | Worst time | Peak memory |\n|---|---|---|---|---|---|");
        foreach (var kind in kinds)
        {
            List<Measurement> runs = [];
            for (var seed = 1; seed <= seeds; seed++)
            {
                runs.Add(await runner.Run("plan", runner.FolderOf($"{kind}:{seed}")));
            }

            var gaps = runs.ConvertAll(run => (double)run.Summary["dispatch"]!["profitGapPercent"]!);
            Console.WriteLine(
                $"| `{kind}` | {gaps.Average():0.00}% | {gaps.Max():0.00}% | {runs.Average(run => run.Seconds):0.0} s " +
                $"| {runs.Max(run => run.Seconds):0.0} s | {runs.Max(run => run.Megabytes):N0} MB |");
        }
    }
}
