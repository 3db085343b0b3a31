using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using CwPipeline.Drill;

namespace CwPipeline.Benchmarks;

internal sealed class LedgerBenchmark : Command
{
    private const int DaysInAFile = 30, Repeats = 41;

    public LedgerBenchmark()
        : base("ledger", "Settle 10 and then 365 of a city's days in one open period, and time the API's pages of tickets after each.") =>
        SetAction(parseResult => Run(parseResult.GetValue(CwRunner.ProgramOption)));

    private static async Task Run(string? program)
    {
        using var runner = new CwRunner(program);
        var (city, settled) = (await SimulatedCity.Generate(runner), 0);
        Console.WriteLine("| Days | Request | Tickets | First time | Again |\n|---|---|---|---|---|");
        foreach (var days in (int[])[10, 365])
        {
            for (; settled < days - 1; settled += Math.Min(DaysInAFile, days - 1 - settled))
            {
                await runner.Run(await city.Send(settled, Math.Min(DaysInAFile, days - 1 - settled)));
            }

            var lastDay = await runner.Run(await city.Send(settled++, 1));
            Console.WriteLine($"| {days} | `cw settle` of the last day | | {1000 * lastDay.Seconds:N0} ms | |");
            await TimePages(runner, days);
        }
    }

    /// <summary>
    /// The service is started afresh, so the first request also pays for its start. The others each need a date that is not cached.
    /// </summary>
    private static async Task TimePages(CwRunner runner, int days)
    {
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{Ports.Free()}") };
        using var service = runner.Serve(http.BaseAddress);
        try
        {
            await Wait.Until("the service listens", () => http.GetAsync(new Uri("/api/session", UriKind.Relative))
                .ContinueWith(reply => reply.IsCompletedSuccessfully, TaskScheduler.Default));
            var total = await Time("The first page", "tickets");
            await Time("A page in the middle", $"tickets?offset={total / 2}");
            await Time("The last page", $"tickets?offset={total - 50}");
            await Time("Held tickets", "tickets?status=held&offset=2000");
            await Time("A search for a number", "tickets?search=W0-0020000");
            await Time("The totals", "statements");
        }
        finally
        {
            service.Kill();
        }

        async Task<int> Time(string name, string route)
        {
            var (times, answer) = (new List<double>(), "");
            for (var repeat = 0; repeat < Repeats; repeat++)
            {
                var stopwatch = Stopwatch.StartNew();
                answer = await http.GetStringAsync(new Uri($"/api/{route}", UriKind.Relative));
                times.Add(stopwatch.Elapsed.TotalMilliseconds);
            }

            var count = JsonNode.Parse(answer)!["total"] is JsonValue value ? (int)value : 0;
            Console.WriteLine($"| {days} | {name} | {count:#,#} | {times[0]:N0} ms | {times.Order().ElementAt(Repeats / 2):0.0} ms |");
            return count;
        }
    }
}
