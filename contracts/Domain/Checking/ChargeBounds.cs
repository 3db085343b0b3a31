using System.Numerics;
using System.Runtime.CompilerServices;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Upper bounds on what the rest of a tour can be worth, by node and charge. They come from a backward longest path over whole levels
/// of charge, in which use is rounded down and charging up.
/// </summary>
internal sealed class ChargeBounds
{
    // Finer levels prune more labels and take longer to fill. These limits keep a table within 32 MB.
    private const int MostLevels = 128;
    private const int FewestLevels = 8;
    private const int MostCells = 4_000_000;

    // A share of a level that exceeds any floating-point error, so that rounding always favours the truck.
    private const double Margin = 1e-9;

    private readonly TourGraph graph;
    private readonly int levels;
    private readonly double empty;
    private readonly double levelsPerKwh;
    private readonly int[] usedByMove;
    private readonly int[] addedBySite;
    private readonly double[] onArrival;
    private readonly double[] whenReady;

    /// <param name="added">By site, the kWh that a call adds.</param>
    public ChargeBounds(ScenarioFacts facts, Fleet fleet, TourGraph graph, double[] added)
    {
        this.graph = graph;
        levels = Math.Clamp(MostCells / Math.Max(1, graph.Nodes), FewestLevels, MostLevels);
        empty = BatteryRule.LeastCharge(facts, fleet);
        levelsPerKwh = levels / Math.Max(fleet.BatteryKwh!.Value - empty, ScenarioFacts.Tolerance);
        usedByMove = Array.ConvertAll(graph.Moves.Kwh, kwh => (int)Math.Clamp(Math.Floor(kwh * levelsPerKwh - Margin), 0, levels));
        addedBySite = Array.ConvertAll(added, kwh => kwh > 0 ? (int)Math.Min(Math.Ceiling(kwh * levelsPerKwh + Margin), levels - 1) : 0);
        (onArrival, whenReady) = (new double[graph.Nodes * levels], new double[graph.Nodes * levels]);
    }

    /// <summary>For a truck that arrives at the node, before it pays for its bay. The charge must not be below the reserve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OnArrival(int node, double kwh) => onArrival[node * levels + Level(kwh)];

    /// <summary>For a truck that is ready to leave the node. The charge must not be below the reserve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WhenReady(int node, double kwh) => whenReady[node * levels + Level(kwh)];

    /// <summary>Works out the bounds under one certificate's prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(double[] values, double[] prices)
    {
        var buffer = new TourGraph.Arc[graph.Sites];
        for (var node = graph.Nodes - 1; node >= 0; node--)
        {
            var ready = whenReady.AsSpan(node * levels, levels);
            if (graph.AfterWaiting(node) is var later and >= 0)
            {
                whenReady.AsSpan(later * levels, levels).CopyTo(ready);
            }
            else
            {
                ready.Fill(double.NegativeInfinity);
            }

            foreach (var arc in graph.Leaving(node, values, buffer))
            {
                var used = usedByMove[arc.Move];
                Raise(ready[used..], onArrival.AsSpan(arc.To * levels, levels - used), arc.Value);
            }

            // Nothing is left to earn at home, so those bounds stay at zero.
            if (graph.IsHome(node))
            {
                continue;
            }

            var arrival = onArrival.AsSpan(node * levels, levels);
            arrival.Fill(double.NegativeInfinity);
            foreach (var stage in graph.AfterService(node))
            {
                var added = addedBySite[graph.SiteOf(node)];
                var served = whenReady.AsSpan(graph.AtStage(node, stage) * levels, levels);
                Raise(arrival[..^added], served[added..], -prices[node]);
                foreach (ref var filled in arrival[^added..])
                {
                    filled = double.MaxNative(filled, served[^1] - prices[node]);
                }
            }
        }
    }

    /// <summary>Raises each bound to the same level's next bound plus the value. Both rise with the level, and are equally long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(Span<double> bounds, ReadOnlySpan<double> next, double value)
    {
        if (next.IsEmpty || !(next[^1] + value > bounds[0]))
        {
            return;
        }

        var (level, values) = (0, new Vector<double>(value));
        for (; level <= next.Length - Vector<double>.Count; level += Vector<double>.Count)
        {
            ref var bound = ref bounds[level];
            Vector.MaxNative(Vector.LoadUnsafe(ref bound), Vector.LoadUnsafe(in next[level]) + values).StoreUnsafe(ref bound);
        }

        for (; level < next.Length; level++)
        {
            bounds[level] = double.MaxNative(bounds[level], next[level] + value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Level(double kwh) => Math.Min(double.ConvertToIntegerNative<int>((kwh - empty) * levelsPerKwh), levels - 1);
}
