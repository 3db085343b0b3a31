using System.Diagnostics;
using System.Globalization;

namespace CwPipeline.Drill;

/// <summary>
/// A chaos test: plans many nights while faults are injected. Each night must end with one run, one audit record, and
/// exactly the orders of a run without faults.
/// </summary>
internal static class FaultDrill
{
    private const int FaultsPerNight = 4;

    /// <summary>In the past, so that each night is due as soon as its feed is there.</summary>
    private static readonly DateOnly FirstDate = new(2025, 3, 1);

    /// <param name="disk">A folder on a small file system, for <see cref="FullDisk"/>.</param>
    public static async Task<DrillReport> Run(
        string scenario, int nights, int seed, string? disk, TextWriter progress, CancellationToken cancellation)
    {
        using var broker = PrivateBroker.IsInstalled ? new PrivateBroker() : throw new InvalidOperationException("rabbitmq-server is not installed");
        await broker.Start();
        using var deployment = new Deployment(broker.Address, scenario, disk);
        deployment.Settings["Cw__Lease"] = "00:00:05";
        Deployment.Roles.ToList().ForEach(role => deployment.Add(role));
        await deployment.UntilHealthy();
        await using var duplicator = new MessageDuplicator(broker.Address);
        await duplicator.Attach();

        var (random, seconds) = (new Random(seed), new List<double>());
        var feeds = Enumerable.Range(0, nights).Select(FirstDate.AddDays).ToDictionary(date => date, date => BuildFeed(scenario, date, random));
        var injector = new FaultInjector(deployment, broker, duplicator, random);
        foreach (var (date, feed) in feeds)
        {
            var clock = Stopwatch.StartNew();
            deployment.DropInInbox($"{date:O}.csv", feed);
            deployment.DropInInbox($"{date:O} again.csv", feed);
            var injection = injector.Inject(FaultsPerNight);
            await DumpLogsOnTimeout(
                Wait.Until($"the orders for {date:O} are out", () => Directory.Exists(deployment.OrdersFor(date)), cancellation));
            seconds.Add(clock.Elapsed.TotalSeconds);
            progress.WriteLine($"{date:O}: orders after {seconds[^1]:0} s; hit {string.Join(", ", await injection)}");
            await DumpLogsOnTimeout(deployment.UntilHealthy());
        }

        var breaches = await DrillInvariants.FindBreaches(deployment, scenario, feeds);
        return new DrillReport(seconds, injector.Faults, injector.KillsMidStep, duplicator.Copies, breaches);

        async Task DumpLogsOnTimeout(Task wait)
        {
            try
            {
                await wait;
            }
            catch (TimeoutException)
            {
                deployment.Services.SelectMany(service => service.Log.TakeLast(40).Prepend(service.Role)).ToList().ForEach(progress.WriteLine);
                throw;
            }
        }
    }

    /// <summary>The scenario's demand on another date, with each row's tonnes cut by up to a third.</summary>
    private static string BuildFeed(string scenario, DateOnly date, Random random)
    {
        var rows = File.ReadLines(Path.Combine(scenario, "demand.csv")).Select(line => line.Split(',')).ToList();
        var (day, tonnes) = (Array.IndexOf(rows[0], "date"), Array.IndexOf(rows[0], "tonnes"));
        foreach (var row in rows.Skip(1))
        {
            (row[day], row[tonnes]) = ($"{date:O}", $"{double.Parse(row[tonnes], CultureInfo.InvariantCulture) * (1 - random.NextDouble() / 3):0}");
        }

        return string.Concat(rows.Select(row => string.Join(',', row) + "\n"));
    }
}

/// <summary>The results of a fault drill.</summary>
/// <param name="Seconds">For each night, from its feed to its orders.</param>
/// <param name="KillsMidStep">How many kills left a step unfinished.</param>
/// <param name="Breaches">The invariants that did not hold. Empty if the drill passed.</param>
internal sealed record DrillReport(
    IReadOnlyList<double> Seconds, IReadOnlyDictionary<string, int> Faults, int KillsMidStep, int Duplicates, IReadOnlyList<string> Breaches)
{
    public override string ToString() => string.Join('\n',
    [
        $"{Seconds.Count} nights: median {Seconds.Order().ElementAtOrDefault(Seconds.Count / 2):0} s, slowest {Seconds.DefaultIfEmpty().Max():0} s",
        $"Faults: {string.Join(", ", Faults.Select(fault => $"{fault.Key} {fault.Value}"))}",
        $"Kills that left a step unfinished: {KillsMidStep}; duplicate messages: {Duplicates}",
        $"Breaches: {Breaches.Count}",
        .. Breaches,
    ]);
}
