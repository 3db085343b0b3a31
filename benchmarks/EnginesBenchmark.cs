using System.CommandLine;

namespace CwPipeline.Benchmarks;

internal sealed class EnginesBenchmark : Command
{
    private const int Repeats = 3;

    public EnginesBenchmark()
        : base("engines", "Time cw plan, then give each exact engine many times as long on the same scenario, from cold.")
    {
        var scenarios = CwRunner.ScenariosArgument();
        var timeFactor = new Option<double>("--times") { Description = "An engine's limit, in times of cw plan.", DefaultValueFactory = _ => 50 };
        var engines = new Option<string[]>("--solver") { DefaultValueFactory = _ => ["highs", "scip", "cpsat"] };
        Arguments.Add(scenarios);
        Array.ForEach<Option>([timeFactor, engines], Options.Add);
        SetAction(async (parseResult, _) =>
        {
            using var runner = new CwRunner(parseResult.GetValue(CwRunner.ProgramOption));
            Console.WriteLine("| Scenario | Solver | Time | Profit | Against ours | Own gap | Reaches ours within | Peak memory |");
            Console.WriteLine("|---|---|---|---|---|---|---|---|");
            foreach (var scenario in parseResult.GetRequiredValue(scenarios))
            {
                await Compare(runner, scenario, parseResult.GetRequiredValue(engines), parseResult.GetValue(timeFactor));
            }
        });
    }

    private static async Task Compare(CwRunner runner, string scenario, string[] engines, double timeFactor)
    {
        var (folder, runs) = (runner.FolderOf(scenario), new List<Measurement>());
        while (runs.Count < Repeats)
        {
            runs.Add(await runner.Run("plan", folder));
        }

        var ours = runs.OrderBy(run => run.Seconds).ElementAt(Repeats / 2);
        Print("ours", ours, (double?)ours.Summary["dispatch"]!["profitBound"], ours.Seconds);
        foreach (var engine in engines)
        {
            var theirs = await RunCold(engine, timeFactor * ours.Seconds);

            // Not every engine reports when it found a plan, so halve its time limit until it no longer matches our profit.
            double? secondsToMatch = null;
            for (var run = theirs; run.Profit >= ours.Profit && run.Seconds < 0.9 * (secondsToMatch ?? double.MaxValue);
                run = await RunCold(engine, run.Seconds / 2))
            {
                secondsToMatch = run.Seconds;
            }

            Print(engine, theirs, (double?)theirs.Summary["dispatch"]?["engine"]?["bound"], secondsToMatch);
        }

        async Task<Measurement> RunCold(string engine, double seconds) =>
            await runner.TryRun("plan", folder, "--solver", engine, "--cold", "--time-limit", $"{seconds:0.0}") is var run
            && (run.ExitCode == 0 || run.Progress.Contains("found no plan", StringComparison.Ordinal))
                ? run
                : throw new InvalidOperationException(run.Progress);

        void Print(string solver, Measurement run, double? bound, double? secondsToMatch) => Console.WriteLine(
            $"| `{Path.GetFileName(scenario)}` | {solver} | {run.Seconds:0.0} s | {Cell(run.Profit, "N0", "no plan")} " +
            $"| {Cell(run == ours ? null : run.Profit / ours.Profit - 1, "+0.00%;-0.00%;0.00%", "")} | {Cell(1 - run.Profit / bound, "0.00%", "")} " +
            $"| {Cell(secondsToMatch, "0.0 s", "not reached")} | {run.Megabytes:N0} MB |");
    }

    private static string Cell(double? figure, string format, string otherwise) => figure?.ToString(format, null) ?? otherwise;
}
