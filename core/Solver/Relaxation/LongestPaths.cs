using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The pricing step: finds each fleet's best tour under given dual prices, as a longest path in the acyclic time-space network,
/// and from those the Lagrangian bound. It works in doubles, so the bound does not inherit the rounding errors of the float kernel.
/// </summary>
internal sealed class LongestPaths
{
    private const double Unreachable = double.NegativeInfinity;

    private readonly CarrierModel model;
    private readonly QuotaSubproblem quotaSubproblem;
    private readonly int nodeCount;

    // Each leg's value net of quota prices, or −∞ if it no longer fits the residual quotas; and those that do fit, grouped by origin node.
    private readonly PricedLeg[] pricedLegs;
    private readonly int[] usableLegs;
    private readonly int[] firstLegOf;
    private readonly bool[] canLeave;
    private readonly bool[] isReached;

    // Longest-path labels by time, then node, in two halves. The first is for a truck that has driven there, and the second for one that is
    // there without needing a bay. In toGo, the first half includes the bay's price; in fromDepot, it does not yet.
    // Times past the horizon stay unreachable, so a leg needs no range check.
    private readonly int half;
    private readonly double[] toGo;
    private readonly double[] fromDepot;

    private readonly double[] bestOfFleet;
    private readonly double[] bestThrough;
    private long arcsScanned;

    public LongestPaths(CarrierModel model)
    {
        (this.model, quotaSubproblem, nodeCount) = (model, new QuotaSubproblem(model), model.NodeCount);
        (pricedLegs, usableLegs) = (new PricedLeg[model.Links.Length], new int[model.Links.Length]);
        (firstLegOf, canLeave, isReached) = (new int[nodeCount + 1], new bool[nodeCount], new bool[nodeCount]);
        half = (model.Horizon + 2 + model.Links.Select(link => link.Lead).DefaultIfEmpty().Max()) * nodeCount;
        (toGo, fromDepot) = (new double[2 * half], new double[2 * half]);
        Array.Fill(toGo, Unreachable);
        bestOfFleet = new double[model.FleetCount];
        bestThrough = new double[model.Links.Length];
        Batteries = [.. Enumerable.Range(0, model.FleetCount).Select(fleet => model.HasBattery(fleet) ? new BatteryPaths(model, this, fleet) : null)];
    }

    /// <summary>By fleet: the pricing that follows the charge, or null without a battery.</summary>
    public BatteryPaths?[] Batteries { get; }

    /// <summary>The number of arcs scanned so far: a deterministic measure of running time.</summary>
    public long Work => arcsScanned + Batteries.Sum(paths => paths?.Work ?? 0);

    private long ArcsPerSweep => model.Arcs?.Count ?? firstLegOf[nodeCount] * (model.Horizon + 1L);

    /// <summary>The longest path home: the most that a truck free at this node and time can still earn, net of dual prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueToGo(int node, int time) => toGo[half + time * nodeCount + node];

    /// <summary>The same for a truck that starts this leg at this time, the leg's own value included. It ignores any battery.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueVia(int leg, int departure) => pricedLegs[leg].Value + toGo[departure * nodeCount + pricedLegs[leg].Offset];

    /// <summary>The leg's destination, from the same cache line as its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SiteAfter(int leg) => pricedLegs[leg].ToSite;

    /// <summary>
    /// The value of the best tour that uses this leg, as of the last <see cref="SweepForward"/>. It is <see cref="double.MinValue"/> if that
    /// is below the fleet's threshold, and −∞ if the leg can no longer be used.
    /// </summary>
    public double BestTourThrough(int leg) => bestThrough[leg];

    /// <summary>The legs to try from this node at this time. Any that cannot be driven then has a <see cref="ValueVia"/> of −∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> LegsFrom(int node, int time) => model.Arcs is { } arcs && firstLegOf[node + 1] > firstLegOf[node]
        ? arcs.From(node, time)
        : new(usableLegs, firstLegOf[node], firstLegOf[node + 1] - firstLegOf[node]);

    /// <summary>
    /// The Lagrangian upper bound on what further tours can add to the plan:
    /// Σ free bays × price + Σ <see cref="QuotaSubproblem"/> values + Σ trucks × the value of the fleet's best tour net of prices.
    /// A fleet counts its maximum number of trucks if that value is positive, and otherwise its minimum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Bound(PartialPlan plan, DualPrices prices)
    {
        ListUsableLegs(plan, prices);
        SweepBackward(plan, prices);
        var (bound, classes) = (0.0, plan.Classes);
        for (var site = 0; site < model.SiteCount; site++)
        {
            for (var time = 0; time <= model.Horizon; time++)
            {
                bound += plan.Bays(site, time) * prices.Bay(site, time);
            }
        }

        for (var quota = 0; quota < plan.Quotas.Length; quota++)
        {
            bound += quotaSubproblem.Value(plan.Quotas[quota], prices.Quotas[quota], classes);
        }

        for (var fleet = 0; fleet < model.FleetCount; fleet++)
        {
            if (plan.MaxTrucks[fleet] > 0 && Batteries[fleet] is { } battery)
            {
                bestOfFleet[fleet] = battery.Price(bestOfFleet[fleet], prices.Trucks[fleet], plan.MaxTrucks[fleet]);
            }

            var trucks = bestOfFleet[fleet] > 0 ? plan.MaxTrucks[fleet] : plan.MinTrucks[fleet];
            bound += trucks > 0 ? trucks * bestOfFleet[fleet] : 0;
        }

        return bound;
    }

    /// <summary>The forward pass after <see cref="Bound"/>, which finds each leg's best tour.</summary>
    /// <param name="thresholds">By fleet. Paths that cannot reach this value are pruned, which is nearly all of them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepForward(ReadOnlySpan<double> thresholds)
    {
        Array.Fill(bestThrough, Unreachable);
        foreach (var leg in usableLegs.AsSpan(0, firstLegOf[nodeCount]))
        {
            bestThrough[leg] = double.MinValue;
        }

        Array.Fill(fromDepot, Unreachable);
        for (var time = 0; time <= model.Horizon; time++)
        {
            var row = time * nodeCount;
            for (var fleet = 0; fleet < model.FleetCount; fleet++)
            {
                var threshold = thresholds[fleet];
                for (int node = model.Node(fleet, 0), end = node + model.NodesPerFleet, depot = model.DepotNode(fleet);
                    node < end && threshold < double.PositiveInfinity; node++)
                {
                    // The difference between the two halves of toGo is the bay's price.
                    var (driven, free) = (row + node, half + row + node);
                    var arrived = toGo[driven] > Unreachable ? fromDepot[driven] + toGo[driven] - toGo[free] : Unreachable;
                    var waited = model.Network.AllowsWaiting && time > 0 ? fromDepot[free - nodeCount] : Unreachable;
                    var here = fromDepot[free] = node == depot ? 0 : double.MaxNative(double.MaxNative(arrived, waited), fromDepot[free]);
                    foreach (var leg in node == depot || here + toGo[free] >= threshold ? LegsFrom(node, time) : [])
                    {
                        var (target, value) = (row + pricedLegs[leg].Offset, here + pricedLegs[leg].Value);
                        if (value + toGo[target] >= threshold)
                        {
                            fromDepot[target] = double.MaxNative(fromDepot[target], value);
                            bestThrough[leg] = double.MaxNative(bestThrough[leg], value + toGo[target]);
                        }
                    }
                }
            }
        }

        arcsScanned += ArcsPerSweep;
    }

    /// <summary>Lists the legs that still fit, and skips sites whose quotas are used up, so that a nearly complete plan is quick to price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListUsableLegs(PartialPlan plan, DualPrices prices)
    {
        for (var node = 0; node < nodeCount; node++)
        {
            canLeave[node] = false;
            foreach (var leg in plan.MaxTrucks[model.FleetOf(node)] > 0 ? model.LegsFrom[node] : [])
            {
                canLeave[node] |= plan.HasCapacityFor(model.Links[leg]);
            }
        }

        Array.Clear(isReached);
        foreach (ref readonly var link in model.Links.AsSpan())
        {
            isReached[link.To] |= plan.HasCapacityFor(link);
            isReached[link.From] |= link.LeavesDepot;
        }

        var count = 0;
        for (var node = 0; node < nodeCount; node++)
        {
            firstLegOf[node] = count;
            foreach (var leg in canLeave[node] && isReached[node] ? model.LegsFrom[node] : [])
            {
                ref readonly var link = ref model.Links[leg];
                var (isUsable, offset) = (canLeave[link.To] && plan.HasCapacityFor(link), link.Lead * nodeCount + link.To);
                pricedLegs[leg] =
                    new PricedLeg(link.IsBreak ? half + offset : offset, link.ToSite, isUsable ? prices.ReducedValue(leg) : Unreachable);
                if (isUsable)
                {
                    usableLegs[count++] = leg;
                }
            }
        }

        firstLegOf[nodeCount] = count;
        arcsScanned += 4L * model.Links.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(PartialPlan plan, DualPrices prices)
    {
        Array.Fill(bestOfFleet, Unreachable);
        ref var priced = ref MemoryMarshal.GetArrayDataReference(pricedLegs);
        for (var time = model.Horizon; time >= 0; time--)
        {
            var row = time * nodeCount;
            ref var labels = ref toGo[row];
            for (var fleet = 0; fleet < model.FleetCount; fleet++)
            {
                var depot = model.DepotNode(fleet);
                toGo[row + depot] = toGo[half + row + depot] = 0;
                for (int site = 0, node = model.Node(fleet, 0), end = node + model.NodesPerFleet; node < end; node++)
                {
                    var best = Unreachable;
                    foreach (var index in LegsFrom(node, time))
                    {
                        ref readonly var leg = ref Unsafe.Add(ref priced, index);
                        best = double.MaxNative(best, leg.Value + Unsafe.Add(ref labels, leg.Offset));
                    }

                    if (node == depot)
                    {
                        bestOfFleet[fleet] = Math.Max(bestOfFleet[fleet], best);
                    }
                    else
                    {
                        var free = half + row + node;
                        best = toGo[free] = model.Network.AllowsWaiting ? double.MaxNative(best, toGo[free + nodeCount]) : best;
                        toGo[row + node] = best > Unreachable && plan.CanServe(site, time) ? best - prices.Service(site, time) : Unreachable;
                    }

                    site = site + 1 == model.SiteCount ? 0 : site + 1;
                }
            }
        }

        arcsScanned += ArcsPerSweep;
    }

    /// <summary>A leg's value net of quota prices. The offset leads from its departure time's row to its destination's label.</summary>
    private readonly record struct PricedLeg(int Offset, int ToSite, double Value);
}
