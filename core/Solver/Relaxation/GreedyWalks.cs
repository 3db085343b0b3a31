using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// Heuristic pricing: builds tours by always taking the move whose bound, plus some noise, is highest. Each visit makes its site a little less
/// attractive to later walks. Without that, they would all serve the one corner of a city whose prices are lowest.
/// </summary>
internal sealed class GreedyWalks(CarrierModel model, LongestPaths paths, BatteryPaths pricing, int fleet)
{
    private const int MinWalks = 60;
    private const int WalksPerTruck = 3;

    /// <summary>In units of the model's scale.</summary>
    private const double MaxNoise = 0.03;

    /// <summary>What a visit adds to its site's penalty, as a share of the best tour's lead over the threshold.</summary>
    private const double PenaltyPerVisit = 0.004;

    /// <summary>The most that a walk keeps back of a full battery when it reads the table, whose rounding makes it optimistic.</summary>
    private const double MaxCaution = 0.06;

    private readonly Random random = new(1);
    private readonly List<(Arc Arc, int Site, double Bound)> starts = [];
    private readonly List<Arc> arcs = [];
    private readonly double[] penalties = new double[model.SiteCount];
    private double threshold;

    public long Steps { get; private set; }

    /// <summary>Adds tours that are worth at least <paramref name="least"/> to <see cref="BatteryPaths.Found"/>.</summary>
    /// <returns>The bound on the best tour that the table gives.</returns>
    public double Run(double least, int trucks)
    {
        threshold = least;
        Array.Clear(penalties);
        var optimistic = ListStarts();
        for (var walk = 0; walk < Math.Max(MinWalks, WalksPerTruck * Math.Min(trucks, model.SiteCount)) && starts.Count > 0; walk++)
        {
            Walk(
                noise: walk == 0 ? 0 : MaxNoise * model.Scale * random.NextDouble(),
                caution: MaxCaution * pricing.Battery.Full * random.NextDouble(),
                penalty: PenaltyPerVisit * (optimistic - threshold));
        }

        return optimistic;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ListStarts()
    {
        starts.Clear();
        var best = double.NegativeInfinity;
        for (var time = 0; time <= model.Horizon; time++)
        {
            foreach (var leg in paths.LegsFrom(model.DepotNode(fleet), time))
            {
                var bound = pricing.Try(leg, time, pricing.Battery.Full).WithRest;
                best = double.MaxNative(best, bound);
                if (bound > threshold + BatteryPaths.Precision * model.Scale)
                {
                    starts.Add((new Arc(leg, time), paths.SiteAfter(leg), bound));
                }
            }
        }

        return best;
    }

    /// <summary>Builds one tour, or gives up when no move can keep it above the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(double noise, double caution, double penalty)
    {
        arcs.Clear();
        var (value, charge) = (0.0, pricing.Battery.Full);
        for (Arc? next = BestStart(4 * noise); next is { } arc;)
        {
            ref readonly var link = ref model.Links[arc.Leg];
            var taken = pricing.Try(arc.Leg, arc.Departure, charge);
            (value, charge) = (value + taken.Own, taken.Charge);
            arcs.Add(arc);
            if (link.GoesHome)
            {
                pricing.Found.Add((new Tour(fleet, [.. arcs]), value));
                return;
            }

            penalties[link.ToSite] += link.IsBreak || model.Network.Sites[link.ToSite].RechargeKwh > 0 ? 0 : penalty;
            next = BestMove(link.To, arc.Departure + link.Lead, threshold - value, charge, noise, caution);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Arc BestStart(double noise)
    {
        var (best, bestScore) = (default(Arc), double.NegativeInfinity);
        foreach (var (start, site, bound) in CollectionsMarshal.AsSpan(starts))
        {
            if (bound - penalties[site] + noise > bestScore
                && bound - penalties[site] + noise * random.NextDouble() is var score && score > bestScore)
            {
                (best, bestScore) = (start, score);
            }
        }

        Steps += starts.Count;
        return best;
    }

    /// <param name="needed">What the rest of the tour must earn.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Arc? BestMove(int node, int freeAt, double needed, double charge, double noise, double caution)
    {
        var (best, bestScore, bestPenalty) = (default(Arc?), double.NegativeInfinity, 0.0);
        for (int time = freeAt, last = model.Network.AllowsWaiting ? model.Horizon : time; time <= last; time++)
        {
            // Waiting is tried only while it costs nothing, or the walk would drift towards the end of the day.
            var most = pricing.Table.ValueToGo(node, time, charge - caution);
            if (most < needed || most + noise / 2 <= bestScore + bestPenalty)
            {
                break;
            }

            var legs = paths.LegsFrom(node, time);
            Steps += legs.Length;
            foreach (var leg in legs)
            {
                var (via, penalty) = (paths.ValueVia(leg, time), penalties[paths.SiteAfter(leg)]);
                if (via >= needed && via - penalty + noise > bestScore && pricing.Try(leg, time, charge, caution).WithRest is var bound
                    && bound >= needed && bound - penalty + noise * random.NextDouble() is var score && score > bestScore)
                {
                    (best, bestScore, bestPenalty) = (new Arc(leg, time), score, penalty);
                }
            }
        }

        return best;
    }
}
