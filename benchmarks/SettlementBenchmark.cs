using System.CommandLine;

namespace CwPipeline.Benchmarks;

internal sealed class SettlementBenchmark : Command
{
    private const int Month = 350_000, Days = 32;

    public SettlementBenchmark()
        : base("settle", "Simulate a city's tickets for up to a month, and time cw settle and cw statements on them.") =>
        SetAction(parseResult => Run(parseResult.GetValue(CwRunner.ProgramOption)));

    private static async Task Run(string? program)
    {
        using var planner = new CwRunner(program);
        var city = await SimulatedCity.Generate(planner);
        Console.WriteLine("| Command | Tickets | Time | Peak memory |\n|---|---|---|---|");
        foreach (var count in (int[])[Month / 10, Month])
        {
            using CwRunner runner = new(program), clashing = new(program);
            var settle = await city.Send(0, Days, count);
            Print("`cw settle`", count, await runner.Run(settle));
            if (count == Month)
            {
                Print("The same file again", count, await runner.Run(settle));
                Print("One more day", Month / 30, await runner.Run(await city.Send(Days, 2, Month / 30)));
                Print("`cw statements`, all of them", Month + Month / 30, await runner.Run("statements"));
                Print("Refusing too many", 2 * Month, await runner.TryRun(await city.Send(0, 2 * Days, 2 * Month)));
            }

            var first = new TicketSimulator(city.City, 0).Tickets(city.Plan).First();
            Print("All with one truck and time", count, await clashing.Run(await city.Send(
                0, Days, count, ticket => ticket with { Truck = first.Truck, Site = first.Site, Time = first.Time })));
        }

        static void Print(string name, int count, Measurement run) =>
            Console.WriteLine($"| {name} | {count:N0} | {run.Seconds:0.0} s | {run.Megabytes:N0} MB |");
    }
}
