using System.Runtime.CompilerServices;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// <see cref="BestTour"/> for a fleet with a battery: a resource-constrained longest path, solved exactly by labels of charge and value.
/// </summary>
/// <remarks>
/// Near the best prices very many tours almost tie, so each sweep keeps only the labels whose <see cref="ChargeBounds"/> let them beat a
/// target. No tour is worth more than the best one found or the best label dropped. The target falls until those two meet.
/// </remarks>
internal sealed class BestBatteryTour
{
    /// <summary>A sweep that would settle more labels than this is given up. The bound so far still stands, though it may be loose.</summary>
    public const int LabelLimit = 3_000_000;

    private const double Tie = 1e-10;

    private readonly TourGraph graph;
    private readonly ChargeBounds bounds;
    private readonly int labelLimit;
    private readonly double full;
    private readonly double least;
    private readonly double[] added;
    private readonly ParetoFront[] arrived;
    private readonly ParetoFront[] ready;
    private readonly TourGraph.Arc[] buffer;

    private double target;
    private double bestFound;
    private double bestDropped;

    public BestBatteryTour(ScenarioFacts facts, Fleet fleet, TourGraph graph, int labelLimit = LabelLimit)
    {
        (this.graph, this.labelLimit) = (graph, labelLimit);
        (full, least) = (fleet.BatteryKwh!.Value, BatteryRule.LeastCharge(facts, fleet));
        added = [.. facts.Scenario.Sites.Select(site => BatteryRule.KwhAdded(facts, site))];
        bounds = new ChargeBounds(facts, fleet, graph, added);
        (arrived, ready, buffer) = (new ParetoFront[graph.Nodes], new ParetoFront[graph.Nodes], new TourGraph.Arc[graph.Sites]);
    }

    /// <summary>The best tour's value, or the floor if that is more.</summary>
    /// <param name="values">From <see cref="FleetMoves.NetValues"/>.</param>
    /// <param name="prices">From <see cref="TourGraph.ArrivalPrices"/>.</param>
    public double Value(double[] values, double[] prices, double floor)
    {
        bounds.Fill(values, prices);
        var most = bestFound = floor;
        foreach (var start in full >= least ? graph.Starts : [])
        {
            most = Math.Max(most, bounds.WhenReady(start, full));
        }

        for (var drop = FirstDrop(values); most > bestFound + Tie && double.IsFinite(most); drop *= 2)
        {
            (target, bestDropped) = (Math.Max(most - drop, bestFound + Tie), double.NegativeInfinity);
            if (!Sweep(values, prices))
            {
                break;
            }

            most = Math.Max(bestFound, Math.Min(most, bestDropped));
        }

        return Math.Max(most, bestFound);
    }

    /// <summary>A small share of a typical move's value, since money and pollution differ in scale.</summary>
    private static double FirstDrop(double[] values)
    {
        var sizes = Array.ConvertAll(Array.FindAll(values, double.IsFinite), Math.Abs);
        return ScenarioFacts.Tolerance + 0.002 * sizes.Sum() / Math.Max(1, sizes.Length);
    }

    /// <returns>False if it was given up.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(double[] values, double[] prices)
    {
        foreach (var start in graph.Starts)
        {
            ready[start].Add(full, 0);
        }

        // A sweep that is given up still goes on to the last node, to empty the fronts.
        var settled = 0L;
        for (var node = 0; node < ready.Length; node++)
        {
            settled += arrived[node].Labels.Length + ready[node].Labels.Length;
            if (settled <= labelLimit && !arrived[node].Labels.IsEmpty)
            {
                Serve(node, prices[node]);
            }

            if (settled <= labelLimit && !ready[node].Labels.IsEmpty)
            {
                Leave(node, values);
            }

            arrived[node].Clear();
            ready[node].Clear();
        }

        return settled <= labelLimit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Serve(int node, double price)
    {
        var charge = added[graph.SiteOf(node)];
        foreach (var stage in graph.AfterService(node))
        {
            var next = graph.AtStage(node, stage);
            foreach (var label in arrived[node].Labels)
            {
                OfferReady(next, double.MinNative(full, label.Kwh + charge), label.Value - price);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int node, double[] values)
    {
        var labels = ready[node].Labels;
        if (graph.AfterWaiting(node) is var later and >= 0)
        {
            foreach (var label in labels)
            {
                OfferReady(later, label.Kwh, label.Value);
            }
        }

        var (mostKwh, mostValue) = (labels[0].Kwh, double.NegativeInfinity);
        foreach (var label in labels)
        {
            mostValue = double.MaxNative(mostValue, label.Value);
        }

        foreach (var arc in graph.Leaving(node, values, buffer))
        {
            // Most arcs fail even with the most charge and the most value of any label.
            var used = graph.Moves.Kwh[arc.Move];
            if (mostKwh - used < least || !BeatsTarget(mostValue + arc.Value + bounds.OnArrival(arc.To, mostKwh - used)))
            {
                continue;
            }

            var isHome = graph.IsHome(arc.To);
            foreach (var label in labels)
            {
                var (kwh, value) = (label.Kwh - used, label.Value + arc.Value);
                if (kwh < least)
                {
                    break;
                }

                if (isHome)
                {
                    bestFound = double.MaxNative(bestFound, value);
                    target = double.MaxNative(target, bestFound + Tie);
                }
                else if (BeatsTarget(value + bounds.OnArrival(arc.To, kwh)))
                {
                    arrived[arc.To].Add(kwh, value);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferReady(int node, double kwh, double value)
    {
        if (BeatsTarget(value + bounds.WhenReady(node, kwh)))
        {
            ready[node].Add(kwh, value);
        }
    }

    /// <summary>Notes a bound that does not, since its label is then dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool BeatsTarget(double bound)
    {
        if (bound > target)
        {
            return true;
        }

        bestDropped = double.MaxNative(bestDropped, bound);
        return false;
    }
}
