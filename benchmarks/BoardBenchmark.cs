using System.CommandLine;
using System.Diagnostics;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Benchmarks;

internal sealed class BoardBenchmark : Command
{
    private const int Taps = 50_000, TapsBetweenRequests = 20, WarmUps = 100, Repeats = 101;

    public BoardBenchmark()
        : base("board", "Plan a city's night, and time the live board with no taps and with 50,000, which another process writes.") =>
        SetAction(parseResult => Run(parseResult.GetValue(CwRunner.ProgramOption)));

    private static async Task Run(string? program)
    {
        using var runner = new CwRunner(program);

        // The usual city leaves part of its fleet at the depot.
        var folder = runner.Generate(SyntheticDistrict.Kinds["city"] with { MeanTonnes = 3200, BayShare = 2 });
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{Ports.Free()}") };
        using var service = runner.Serve(http.BaseAddress, ("Cw__Scenario", folder), ("Cw__DesignTime", "00:00:00"));
        try
        {
            var date = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(3);
            var run = await PlanNight(http, folder, date);
            using var database = new Database(new SqliteEngine(runner.Data), TimeProvider.System);
            using var store = new DocumentStore(database);
            var plan = (await database.Read(sql => NightOrders.Load(sql, store, run))).Plan;
            var (simulator, board) = (new TapSimulator(database, date, plan), new Uri($"/api/runs/{run}/board?limit=25", UriKind.Relative));
            Console.WriteLine($"{simulator.Trucks:N0} trucks, {plan.Orders.Count:N0} legs\n");
            Console.WriteLine("| Taps | New between requests | First time | Median | Against no taps |\n|---|---|---|---|---|");
            var baseline = await Time(0, 0, null);
            await simulator.Write(Taps);
            await Time(Taps, 0, baseline);
            await Time(Taps, TapsBetweenRequests, baseline);

            async Task<double> Time(int taps, int between, double? against)
            {
                List<double> times = [];
                while (times.Count < WarmUps + Repeats)
                {
                    await simulator.Write(between);
                    var stopwatch = Stopwatch.StartNew();
                    await http.GetStringAsync(board);
                    times.Add(stopwatch.Elapsed.TotalMilliseconds);
                }

                var median = times.Skip(WarmUps).Order().ElementAt(Repeats / 2);
                Console.WriteLine($"| {taps:N0} | {between} | {times[0]:N0} ms | {median:0.0} ms | {median / (against ?? median):0.0} |");
                return median;
            }
        }
        finally
        {
            service.Kill();
        }
    }

    private static async Task<Guid> PlanNight(HttpClient http, string folder, DateOnly date)
    {
        await Wait.Until("the service has its setup", () => http.GetFromJsonAsync<JsonNode>("/api/setups")
            .ContinueWith(reply => reply.IsCompletedSuccessfully && (int)reply.Result!["total"]! > 0, TaskScheduler.Default));
        var rows = await File.ReadAllTextAsync(Path.Combine(folder, "demand.csv"));
        using var feed = new StringContent(
            rows.Replace(SyntheticDistrict.Date, $"{date:O}", StringComparison.Ordinal), new MediaTypeHeaderValue("text/csv"));
        (await http.PostAsync(new Uri("/api/feeds", UriKind.Relative), feed)).EnsureSuccessStatusCode();
        (await http.PostAsync(new Uri($"/api/nights/{date:O}/run", UriKind.Relative), null)).EnsureSuccessStatusCode();
        while (true)
        {
            await Task.Delay(1000);
            var night = (await http.GetFromJsonAsync<JsonNode>($"/api/nights?date={date:O}"))!["items"]![0]!;
            if ((string)night["state"]! is not "running" and var state)
            {
                return state == "completed" ? (Guid)night["runId"]! : throw new InvalidOperationException($"the night is {state}");
            }
        }
    }
}
