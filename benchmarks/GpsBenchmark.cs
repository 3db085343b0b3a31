using System.CommandLine;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Benchmarks;

internal sealed class GpsBenchmark : Command
{
    private const string Header = "truck,time,lat,lon";

    private static readonly (string Name, TraceSimulator Simulator)[] Trackers =
    [
        ("20 s, 12 m, no gaps", new(0) { GapsPerHour = 0 }),
        ("20 s, 12 m, a gap of up to 15 min each hour", new(0)),
        ("5 s, 25 m, the same gaps", new(0) { SecondsApart = 5, NoiseMetres = 25 }),
        ("60 s, 15 m, the same gaps", new(0) { SecondsApart = 60, NoiseMetres = 15 }),
        ("120 s, 15 m, the same gaps", new(0) { SecondsApart = 120, NoiseMetres = 15 }),
        ("20 s, 12 m, a gap of up to 30 min each hour", new(0) { LongestGapMinutes = 30 }),
    ];

    public GpsBenchmark()
        : base("gps", "Simulate traces of a district's plan: count their loads against it, then time cw gps on millions of points.") =>
        SetAction(parseResult => Run(parseResult.GetValue(CwRunner.ProgramOption)));

    private static async Task Run(string? program)
    {
        using var runner = new CwRunner(program);
        var folder = runner.Generate(new SyntheticDistrict(1));
        await runner.Run("plan", folder);
        var scenario = ScenarioReader.Read(InputFiles.OfScenario(folder), null, new ProblemList());
        var plan = DispatchReader.Read(InputFiles.Read(Path.Combine(runner.Output, "dispatch.csv")), scenario, new ProblemList());
        var trace = Path.Combine(folder, "trace.csv");

        Console.WriteLine("| Fixes every, noise, gaps | Loads missed or extra | Site by site |\n|---|---|---|");
        foreach (var (name, simulator) in Trackers)
        {
            var errors = Enumerable.Range(1, 3).Select(seed =>
            {
                File.WriteAllLines(trace, (simulator with { Seed = seed }).Rows(plan, scenario.Sites).Prepend(Header));
                return Errors(new LoadTally(Survey.Of([(trace, "trace.csv")], scenario), plan));
            }).ToList();
            Console.WriteLine($"| {name} | {errors.Max(error => error.Total):0.0}% | {errors.Max(error => error.BySite):0.0}% |");
        }

        Console.WriteLine("\n| Points | File | Time | Peak memory |\n|---|---|---|---|");
        foreach (var points in (int[])[1_250_000, 2_500_000, 5_000_000])
        {
            var rows =
                from copy in Enumerable.Range(0, int.MaxValue)
                let renamed = new Plan([.. plan.Orders.Select(order => order with { Truck = $"{order.Truck}/{copy}" })])
                from row in new TraceSimulator(copy).Rows(renamed, scenario.Sites)
                select row;
            File.WriteAllLines(trace, rows.Take(points).Prepend(Header));
            var run = await runner.Run("gps", folder, trace);
            Console.WriteLine($"| {points:N0} | {new FileInfo(trace).Length / 1e6:0} MB | {run.Seconds:0.0} s | {run.Megabytes:0} MB |");
        }
    }

    /// <summary>The error in the counted loads, as a percentage of those planned: in total, and summed over each site's in and out.</summary>
    public static (double Total, double BySite) Errors(LoadTally tally)
    {
        var sent = tally.Rows.Where(row => row.Direction == LoadTally.Out).ToList();
        return (
            100.0 * Math.Abs(sent.Sum(row => row.Loads - (row.PlannedLoads ?? 0))) / sent.Sum(row => row.PlannedLoads ?? 0),
            100.0 * tally.Rows.Sum(row => Math.Abs(row.Loads - (row.PlannedLoads ?? 0))) / tally.Rows.Sum(row => row.PlannedLoads ?? 0));
    }
}
