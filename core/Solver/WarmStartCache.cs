using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver;

/// <summary>The relaxation at the market fee of the networks that were asked about last. Each is solved once, and blocks no other.</summary>
internal sealed class WarmStartCache
{
    /// <summary>Runs overlap, so a few networks are kept however large they are.</summary>
    private const int MinNetworks = 3;

    /// <summary>Enough for the days of a district that a tariff's search sees.</summary>
    private const int MaxNetworks = 24;

    private const long MaxArcs = 2_000_000;

    private readonly OrderedDictionary<string, Entry> entries = [];

    public CarrierSolver For(string networkId, Network network, Deadline deadline)
    {
        var entry = MostRecent(networkId, network);
        lock (entry.Solving)
        {
            if (entry.Solver is { } cached)
            {
                return cached;
            }

            // Do not keep a solve that the deadline cut short: later answers would depend on timing.
            var solver = new CarrierSolver(network, Objective.Of(network, Scheme.Market, Goal.MostProfit), deadline);
            entry.Solver = deadline.HasPassed ? null : solver;
            return solver;
        }
    }

    private Entry MostRecent(string networkId, Network network)
    {
        lock (entries)
        {
            var entry = entries[networkId] = entries.Remove(networkId, out var known) ? known : new Entry(network.Arcs());
            while (entries.Count > MaxNetworks || (entries.Count > MinNetworks && entries.Values.Sum(each => each.Arcs) > MaxArcs))
            {
                entries.RemoveAt(0);
            }

            return entry;
        }
    }

    private sealed class Entry(long arcs)
    {
        public long Arcs => arcs;

        public Lock Solving { get; } = new();

        public CarrierSolver? Solver { get; set; }
    }
}
