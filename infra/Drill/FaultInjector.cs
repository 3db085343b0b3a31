using System.Diagnostics;

namespace CwPipeline.Drill;

/// <summary>Deals faults from a shuffled deck, so that each kind comes equally often.</summary>
internal sealed class FaultInjector(Deployment deployment, PrivateBroker broker, Duplicator duplicator, Random random)
{
    private const string Broker = "broker";
    private const string Store = "store";

    private readonly Queue<string> deck = [];

    /// <summary>By what was hit: a service, the broker or the store.</summary>
    public Dictionary<string, int> Faults { get; } = Deployment.Roles.Append(Broker).Append(Store).ToDictionary(target => target, _ => 0);

    public int KillsAtWork { get; private set; }

    /// <summary>Strikes these many times, side by side, each at a moment of its own.</summary>
    public async Task<IReadOnlyList<string>> Strike(int times)
    {
        List<string> targets = [];
        while (targets.Count < times)
        {
            foreach (var card in deck.Count == 0 ? Faults.Keys.OrderBy(_ => random.Next()).ToList() : [])
            {
                deck.Enqueue(card);
            }

            // The same target twice in one night would have two strikes restart it.
            var target = deck.Dequeue();
            if (targets.Contains(target))
            {
                deck.Enqueue(target);
            }
            else
            {
                targets.Add(target);
            }
        }

        targets.ForEach(target => Faults[target]++);
        await Task.WhenAll([.. targets.Select(target => Hit(target, new Random(random.Next())))]);
        return targets;
    }

    private static Task Pause(Random dice, double mostSeconds) => Task.Delay(TimeSpan.FromSeconds(dice.NextDouble() * mostSeconds));

    private async Task Hit(string target, Random dice)
    {
        if (deployment.Services.FirstOrDefault(service => service.Role == target) is { } victim)
        {
            // Most steps last a fraction of a second, so blind kills would seldom land on one.
            await (dice.Next(3) == 0 ? Pause(dice, 10) : Ambush(target, dice));
            victim.Process.Kill();
            lock (deck)
            {
                KillsAtWork += IsWorking(target) ? 1 : 0;
            }

            await Pause(dice, 3);
            victim.Start();
        }
        else if (target == Broker)
        {
            await Pause(dice, 10);
            broker.Kill();
            await broker.Start();
            await duplicator.Tap();
        }
        else
        {
            await Pause(dice, 10);
            await using var store = deployment.OpenStore();
            await using var exclusive = store.BeginTransaction(deferred: false);
            await Pause(dice, 25);
        }
    }

    private async Task Ambush(string role, Random dice)
    {
        var isLong = role is "lower-level-solver" or "subsidy-designer";
        for (var clock = Stopwatch.StartNew(); !IsWorking(role) && clock.Elapsed < TimeSpan.FromSeconds(60);)
        {
            await Task.Delay(10);
        }

        await Pause(dice, isLong ? 8 : 0.05);
    }

    private bool IsWorking(string role) => deployment.Count("SELECT COUNT(*) FROM steps WHERE state = 'working' AND queue = @role", new { role }) > 0;
}
