using System.Runtime.CompilerServices;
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

    // The legs that still fit the residual quotas, grouped by origin node.
    private readonly PricedLeg[] pricedLegs;
    private readonly int[] firstLegOf;
    private readonly bool[] canLeave;
    private readonly bool[] isReached;

    // Longest-path labels by time, then node: to the end of the tour (toGo) and from its start (fromDepot). The bay's price is included in
    // toGoOnArrival, and not yet in fromDepotOnArrival. Times past the horizon stay unreachable, so a leg needs no range check.
    private readonly double[] toGo;
    private readonly double[] toGoOnArrival;
    private readonly double[] fromDepot;
    private readonly double[] fromDepotOnArrival;

    private readonly double[] bestOfFleet;
    private readonly double[] bestThrough;

    public LongestPaths(CarrierModel model)
    {
        (this.model, quotaSubproblem, nodeCount) = (model, new QuotaSubproblem(model), model.NodeCount);
        pricedLegs = new PricedLeg[model.Links.Length];
        (firstLegOf, canLeave, isReached) = (new int[nodeCount + 1], new bool[nodeCount], new bool[nodeCount]);
        var cells = (model.Horizon + 2 + model.Links.Select(link => link.Lead).DefaultIfEmpty().Max()) * nodeCount;
        (toGo, toGoOnArrival) = (new double[cells], new double[cells]);
        (fromDepot, fromDepotOnArrival) = (new double[cells], new double[cells]);
        Array.Fill(toGo, Unreachable);
        Array.Fill(toGoOnArrival, Unreachable);
        bestOfFleet = new double[model.FleetCount];
        bestThrough = new double[model.Links.Length];
    }

    /// <summary>The number of arcs scanned so far: a deterministic measure of running time.</summary>
    public long Work { get; private set; }

    /// <summary>The longest path home: the most that a truck free at this node and time can still earn, net of dual prices.</summary>
    public double ValueToGo(int node, int time) => toGo[time * nodeCount + node];

    /// <summary>
    /// The value of the best tour that uses this leg, as of the last <see cref="SweepForward"/>. It is <see cref="double.MinValue"/> if that
    /// is below the fleet's threshold, and −∞ if the leg can no longer be used.
    /// </summary>
    public double BestTourThrough(int leg) => bestThrough[leg];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<PricedLeg> LegsFrom(int node) =>
        new(pricedLegs, firstLegOf[node], firstLegOf[node + 1] - firstLegOf[node]);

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
        foreach (var priced in pricedLegs.AsSpan(0, firstLegOf[nodeCount]))
        {
            bestThrough[priced.Leg] = double.MinValue;
        }

        Array.Fill(fromDepotOnArrival, Unreachable);
        for (var time = 0; time <= model.Horizon; time++)
        {
            var row = time * nodeCount;
            for (var fleet = 0; fleet < model.FleetCount; fleet++)
            {
                for (int node = model.Node(fleet, 0), end = node + model.SiteCount, depot = model.DepotNode(fleet); node < end; node++)
                {
                    // toGoOnArrival − toGo is minus the bay's price.
                    var cell = row + node;
                    var arrived = toGoOnArrival[cell] > Unreachable
                        ? fromDepotOnArrival[cell] + toGoOnArrival[cell] - toGo[cell]
                        : Unreachable;
                    var waited = model.Network.AllowsWaiting && time > 0 ? fromDepot[cell - nodeCount] : Unreachable;
                    var here = fromDepot[cell] = node == depot ? 0 : Math.Max(arrived, waited);
                    var threshold = thresholds[fleet];
                    foreach (var priced in node == depot || here + toGo[cell] >= threshold ? LegsFrom(node) : [])
                    {
                        var (target, value) = (row + priced.Offset, here + priced.Value);
                        if (value + toGoOnArrival[target] >= threshold)
                        {
                            fromDepotOnArrival[target] = double.MaxNative(fromDepotOnArrival[target], value);
                            bestThrough[priced.Leg] = double.MaxNative(bestThrough[priced.Leg], value + toGoOnArrival[target]);
                        }
                    }
                }
            }
        }

        Work += firstLegOf[nodeCount] * (model.Horizon + 1L);
    }

    /// <summary>Lists the legs that still fit, and skips sites whose quotas are used up, so that a nearly complete plan is quick to price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListUsableLegs(PartialPlan plan, DualPrices prices)
    {
        for (var node = 0; node < nodeCount; node++)
        {
            canLeave[node] = false;
            foreach (var leg in plan.MaxTrucks[node / model.SiteCount] > 0 ? model.LegsFrom[node] : [])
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
                if (canLeave[link.To] && plan.HasCapacityFor(link))
                {
                    pricedLegs[count++] = new PricedLeg(leg, link.Lead * nodeCount + link.To, prices.ReducedValue(leg));
                }
            }
        }

        firstLegOf[nodeCount] = count;
        Work += 4L * model.Links.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(PartialPlan plan, DualPrices prices)
    {
        Array.Fill(bestOfFleet, Unreachable);
        for (var time = model.Horizon; time >= 0; time--)
        {
            var row = time * nodeCount;
            for (var fleet = 0; fleet < model.FleetCount; fleet++)
            {
                var depot = model.DepotNode(fleet);
                toGo[row + depot] = toGoOnArrival[row + depot] = 0;
                for (int site = 0, node = model.Node(fleet, 0); site < model.SiteCount; site++, node++)
                {
                    var best = Unreachable;
                    foreach (var priced in LegsFrom(node))
                    {
                        best = double.MaxNative(best, priced.Value + toGoOnArrival[row + priced.Offset]);
                    }

                    if (node == depot)
                    {
                        bestOfFleet[fleet] = Math.Max(bestOfFleet[fleet], best);
                        continue;
                    }

                    best = toGo[row + node] = model.Network.AllowsWaiting ? double.MaxNative(best, toGo[row + nodeCount + node]) : best;
                    toGoOnArrival[row + node] = plan.Bays(site, time) > 0 ? best - prices.Bay(site, time) : Unreachable;
                }
            }
        }

        Work += firstLegOf[nodeCount] * (model.Horizon + 1L);
    }

    /// <summary>A leg with its value net of quota prices. The offset leads from its departure time's row to its destination's label.</summary>
    public readonly record struct PricedLeg(int Leg, int Offset, double Value);
}
