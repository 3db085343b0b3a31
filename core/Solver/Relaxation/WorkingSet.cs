using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The legs that the LP iterates on, as in column generation: those that carry flow, and each node's best few in and out that lie on a
/// near-best tour. All other legs are priced between epochs, and enter when they become attractive.
/// </summary>
internal sealed class WorkingSet(CarrierModel model)
{
    private const double NearBestMargin = 0.08;
    private const double FlowTolerance = 1e-3;

    // With rules of the road, one road is several legs that differ in their windows.
    private readonly int legsPerNode = LegsPerNode(model);

    // For each node, the values of the best tours through its best few legs, in descending order.
    private readonly double[] bestOut = new double[model.NodeCount * LegsPerNode(model)];
    private readonly double[] bestIn = new double[model.NodeCount * LegsPerNode(model)];
    private readonly double[] thresholds = new double[model.FleetCount];

    public List<int> Legs { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(LongestPaths paths, LegFlows flows, DualPrices prices)
    {
        for (var fleet = 0; fleet < thresholds.Length; fleet++)
        {
            // A fleet with a battery has whole tours for columns, and no legs here.
            thresholds[fleet] = model.HasBattery(fleet) ? double.PositiveInfinity : prices.Trucks[fleet] - NearBestMargin * model.Scale;
        }

        paths.SweepForward(thresholds);
        Array.Fill(bestOut, double.NegativeInfinity);
        Array.Fill(bestIn, double.NegativeInfinity);
        for (var leg = 0; leg < model.Links.Length; leg++)
        {
            if (paths.BestTourThrough(leg) > double.MinValue)
            {
                InsertSorted(bestOut.AsSpan(model.Links[leg].From * legsPerNode, legsPerNode), paths.BestTourThrough(leg));
                InsertSorted(bestIn.AsSpan(model.Links[leg].To * legsPerNode, legsPerNode), paths.BestTourThrough(leg));
            }
        }

        Legs.Clear();
        for (var leg = 0; leg < model.Links.Length; leg++)
        {
            ref readonly var link = ref model.Links[leg];
            var value = paths.BestTourThrough(leg);
            var isPromising = value >= thresholds[link.Fleet] && (link.LeavesDepot || link.Service == 0
                || value >= Math.Min(bestOut[(link.From + 1) * legsPerNode - 1], bestIn[(link.To + 1) * legsPerNode - 1]));
            if (double.IsFinite(value) && (isPromising || flows.Total(leg) > FlowTolerance))
            {
                Legs.Add(leg);
            }
        }
    }

    /// <summary>Drops the legs whose fleet has no truck left, or whose load no longer fits its quotas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prune(PartialPlan plan)
    {
        var kept = 0;
        foreach (var leg in CollectionsMarshal.AsSpan(Legs))
        {
            if (plan.MaxTrucks[model.Links[leg].Fleet] > 0 && plan.HasCapacityFor(model.Links[leg]))
            {
                Legs[kept++] = leg;
            }
        }

        CollectionsMarshal.SetCount(Legs, kept);
    }

    private static int LegsPerNode(CarrierModel model) => model.Network.HasRoadRules ? 8 : 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InsertSorted(Span<double> best, double value)
    {
        for (var place = 0; place < best.Length && value > best[^1]; place++)
        {
            if (value > best[place])
            {
                (best[place], value) = (value, best[place]);
            }
        }
    }
}
