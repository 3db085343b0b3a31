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
        SetAction((line, _) => Run(line.GetRequiredValue(kinds), line.GetValue(seeds)));
    }

    private static async Task Run(string[] kinds, int seeds)
    {
        using var bench = new Workbench();
        Console.WriteLine("| Kind | Mean gap | Worst gap | Mean time |\n|---|---|---|---|");
        foreach (var kind in kinds)
        {
            List<(double Gap, double Seconds)> runs = [];
            for (var seed = 1; seed <= seeds; seed++)
            {
                var (summary, seconds, _) = await bench.Cw("plan", bench.Generate(SyntheticDistrict.Kinds[kind] with { Seed = seed }));
                runs.Add(((double)summary["dispatch"]!["profitGapPercent"]!, seconds));
            }

            Console.WriteLine(
                $"| `{kind}` | {runs.Average(run => run.Gap):0.00}% | {runs.Max(run => run.Gap):0.00}% | {runs.Average(run => run.Seconds):0.0} s |");
        }
    }
}
