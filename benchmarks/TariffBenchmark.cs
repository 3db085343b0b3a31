using System.CommandLine;

namespace CwPipeline.Benchmarks;

internal sealed class TariffBenchmark : Command
{
    public TariffBenchmark()
        : base("tariff", "Run cw design on more and more dates of one generated district, beside cw run on its first date.")
    {
        var dates = new Option<int[]>("--dates") { DefaultValueFactory = _ => [21, 210] };
        Options.Add(dates);
        SetAction((parseResult, _) => Run(parseResult.GetValue(CwRunner.ProgramOption), parseResult.GetRequiredValue(dates)));
    }

    private static async Task Run(string? program, int[] counts)
    {
        using var runner = new CwRunner(program);
        var night = await runner.Run("run", runner.FolderOf("month:1"), "--date", "2026-03-02");
        Console.WriteLine($"cw run on one date: {night.Seconds:0.0} s, {night.Megabytes:N0} MB");
        Console.WriteLine("| Dates | Cut | Cut on dates kept out | Share of the proven gain | Time | Peak memory |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var count in counts)
        {
            var run = await runner.Run("design", runner.Generate(SyntheticDistrict.Kinds["month"] with { Dates = count }));
            var (mean, heldOut) = (run.Summary["mean"]!, run.Summary["heldOut"]);
            Console.WriteLine(
                $"| {count} | {(double)mean["reductionPercent"]!:0.0}% | {(double?)heldOut?["reductionPercent"]:0.0}% " +
                $"| {(double?)mean["value"]!["gainSharePercent"]:0}% | {run.Seconds:0} s | {run.Megabytes:N0} MB |");
        }
    }
}
