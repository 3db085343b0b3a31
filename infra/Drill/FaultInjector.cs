using System.Diagnostics;

namespace CwPipeline.Drill;

/// <summary>
/// Kills services, restarts the broker, locks the store and fills the disk. Targets are drawn from a shuffled queue, so each is hit equally often.
/// </summary>
internal sealed class FaultInjector(Deployment deployment, PrivateBroker broker, MessageDuplicator duplicator, Random random)
{
    private const string Broker = "broker";
    private const string Store = "store";
    private const string Disk = "disk";

    private readonly Queue<string> upcomingTargets = [];

    /// <summary>The number of faults per target: a service, the broker, the store or the disk.</summary>
    public Dictionary<string, int> Faults { get; } = Deployment.Roles.Concat([Broker, Store, Disk]).ToDictionary(target => target, _ => 0);

    public int KillsMidStep { get; private set; }

    /// <summary>Injects faults into distinct targets concurrently, each at a random moment, and returns the targets.</summary>
    public async Task<IReadOnlyList<string>> Inject(int count)
    {
        List<string> targets = [];
        while (targets.Count < count)
        {
            foreach (var shuffled in upcomingTargets.Count == 0 ? Faults.Keys.OrderBy(_ => random.Next()).ToList() : [])
            {
                upcomingTargets.Enqueue(shuffled);
            }

            // Two concurrent faults on one target would both try to restart it.
            var target = upcomingTargets.Dequeue();
            if (targets.Contains(target))
            {
                upcomingTargets.Enqueue(target);
            }
            else
            {
                targets.Add(target);
            }
        }

        targets.ForEach(target => Faults[target]++);
        await Task.WhenAll([.. targets.Select(target => InjectInto(target, new Random(random.Next())))]);
        return targets;
    }

    private static Task RandomDelay(Random faultRandom, double maxSeconds) =>
        Task.Delay(TimeSpan.FromSeconds(faultRandom.NextDouble() * maxSeconds));

    private async Task InjectInto(string target, Random faultRandom)
    {
        if (deployment.Services.FirstOrDefault(service => service.Role == target) is { } targetService)
        {
            // Most steps last a fraction of a second, so a kill at a random moment would seldom interrupt one.
            await (faultRandom.Next(3) == 0 ? RandomDelay(faultRandom, 10) : WaitUntilMidStep(target, faultRandom));
            targetService.Process.Kill();
            lock (upcomingTargets)
            {
                KillsMidStep += IsWorking(target) ? 1 : 0;
            }

            await RandomDelay(faultRandom, 3);
            targetService.Start();
        }
        else if (target == Broker)
        {
            await RandomDelay(faultRandom, 10);
            broker.Kill();
            await broker.Start();
            await duplicator.Attach();
        }
        else if (target == Disk)
        {
            await WaitUntilMidStep("subsidy-designer", faultRandom);
            await FullDisk.Hold(deployment, () => RandomDelay(faultRandom, 25));
        }
        else
        {
            await RandomDelay(faultRandom, 10);
            await using var store = deployment.OpenStore();
            await using var exclusive = store.BeginTransaction(deferred: false);
            await RandomDelay(faultRandom, 25);
        }
    }

    private async Task WaitUntilMidStep(string role, Random faultRandom)
    {
        var hasLongSteps = role is "lower-level-solver" or "subsidy-designer";
        for (var clock = Stopwatch.StartNew(); !IsWorking(role) && clock.Elapsed < TimeSpan.FromSeconds(60);)
        {
            await Task.Delay(10);
        }

        await RandomDelay(faultRandom, hasLongSteps ? 8 : 0.05);
    }

    private bool IsWorking(string role) => deployment.Count("SELECT COUNT(*) FROM steps WHERE state = 'working' AND queue = @role", new { role }) > 0;
}
