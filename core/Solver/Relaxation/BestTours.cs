using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>Longest paths through the acyclic network at given prices, in doubles, and the bound that they prove.</summary>
internal sealed class BestTours
{
    private const double Never = double.NegativeInfinity;

    private readonly CarrierModel model;
    private readonly QuotaWorth quotaWorth;
    private readonly int nodes;

    // The legs that the remainder has room for, by origin.
    private readonly Step[] steps;
    private readonly int[] firstStep;
    private readonly bool[] canLeave;
    private readonly bool[] isReached;

    // By time, then node. Rows past the horizon stay impossible, so a leg needs no check of its own.
    private readonly double[] onward;
    private readonly double[] onArrival;
    private readonly double[] sofar;
    private readonly double[] sofarOnArrival;

    private readonly double[] bestOfFleet;
    private readonly double[] through;

    public BestTours(CarrierModel model)
    {
        (this.model, quotaWorth, nodes) = (model, new QuotaWorth(model), model.NodeCount);
        steps = new Step[model.Links.Length];
        (firstStep, canLeave, isReached) = (new int[nodes + 1], new bool[nodes], new bool[nodes]);
        var cells = (model.Horizon + 2 + model.Links.Select(link => link.Lead).DefaultIfEmpty().Max()) * nodes;
        (onward, onArrival, sofar, sofarOnArrival) = (new double[cells], new double[cells], new double[cells], new double[cells]);
        Array.Fill(onward, Never);
        Array.Fill(onArrival, Never);
        bestOfFleet = new double[model.FleetCount];
        through = new double[model.Links.Length];
    }

    /// <summary>Arcs looked at so far.</summary>
    public long Work { get; private set; }

    /// <summary>The best that a truck which is free at this node and time can still earn.</summary>
    public double Onward(int node, int time) => onward[time * nodes + node];

    /// <summary>The best tour that drives this leg, as of the last <see cref="RankLegs"/>. Finite for any leg that there is room for.</summary>
    public double Through(int leg) => through[leg];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Step> StepsFrom(int node) => new(steps, firstStep[node], firstStep[node + 1] - firstStep[node]);

    /// <summary>
    /// No way to finish the remainder earns more than
    /// Σ bays × price + Σ quotas' worth + Σ trucks × the fleet's best tour after paying those prices,
    /// with as many trucks as may go out if that tour gains, and as few as must if it loses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Bound(Remainder remainder, Prices prices)
    {
        ListSteps(remainder, prices);
        SweepBackward(remainder, prices);
        var (bound, classes) = (0.0, remainder.Classes);
        for (var site = 0; site < model.SiteCount; site++)
        {
            for (var time = 0; time <= model.Horizon; time++)
            {
                bound += remainder.Bays(site, time) * prices.Bay(site, time);
            }
        }

        for (var quota = 0; quota < remainder.Quotas.Length; quota++)
        {
            bound += quotaWorth.Of(remainder.Quotas[quota], prices.Quotas[quota], classes);
        }

        for (var fleet = 0; fleet < model.FleetCount; fleet++)
        {
            var trucks = bestOfFleet[fleet] > 0 ? remainder.Trucks[fleet] : remainder.FewestTrucks[fleet];
            bound += trucks > 0 ? trucks * bestOfFleet[fleet] : 0;
        }

        return bound;
    }

    /// <summary>The forward pass after <see cref="Bound"/>, which finds each leg's best tour.</summary>
    /// <param name="floors">By fleet. Only tours that are worth this much are followed, and nearly all are worth less.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RankLegs(ReadOnlySpan<double> floors)
    {
        Array.Fill(through, Never);
        foreach (var step in steps.AsSpan(0, firstStep[nodes]))
        {
            through[step.Leg] = double.MinValue;
        }

        Array.Fill(sofarOnArrival, Never);
        for (var time = 0; time <= model.Horizon; time++)
        {
            var row = time * nodes;
            for (var fleet = 0; fleet < model.FleetCount; fleet++)
            {
                for (int node = model.Node(fleet, 0), end = node + model.SiteCount, depot = model.DepotNode(fleet); node < end; node++)
                {
                    // What arriving takes off the onward value is the bay's price.
                    var cell = row + node;
                    var arrived = onArrival[cell] > Never ? sofarOnArrival[cell] + onArrival[cell] - onward[cell] : Never;
                    var waited = model.Network.AllowsWaiting && time > 0 ? sofar[cell - nodes] : Never;
                    var here = sofar[cell] = node == depot ? 0 : Math.Max(arrived, waited);
                    var floor = floors[fleet];
                    foreach (var step in node == depot || here + onward[cell] >= floor ? StepsFrom(node) : [])
                    {
                        var (there, value) = (row + step.Offset, here + step.Value);
                        if (value + onArrival[there] >= floor)
                        {
                            sofarOnArrival[there] = double.MaxNative(sofarOnArrival[there], value);
                            through[step.Leg] = double.MaxNative(through[step.Leg], value + onArrival[there]);
                        }
                    }
                }
            }
        }

        Work += firstStep[nodes] * (model.Horizon + 1L);
    }

    /// <summary>Leaves out the sites that are done with, which makes a small remainder quick to price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListSteps(Remainder remainder, Prices prices)
    {
        for (var node = 0; node < nodes; node++)
        {
            canLeave[node] = false;
            foreach (var leg in remainder.Trucks[node / model.SiteCount] > 0 ? model.LegsFrom[node] : [])
            {
                canLeave[node] |= remainder.HasRoomFor(model.Links[leg]);
            }
        }

        Array.Clear(isReached);
        foreach (ref readonly var link in model.Links.AsSpan())
        {
            isReached[link.To] |= remainder.HasRoomFor(link);
            isReached[link.From] |= link.LeavesDepot;
        }

        var count = 0;
        for (var node = 0; node < nodes; node++)
        {
            firstStep[node] = count;
            foreach (var leg in canLeave[node] && isReached[node] ? model.LegsFrom[node] : [])
            {
                ref readonly var link = ref model.Links[leg];
                if (canLeave[link.To] && remainder.HasRoomFor(link))
                {
                    steps[count++] = new Step(leg, link.Lead * nodes + link.To, prices.NetValue(leg));
                }
            }
        }

        firstStep[nodes] = count;
        Work += 4L * model.Links.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(Remainder remainder, Prices prices)
    {
        Array.Fill(bestOfFleet, Never);
        for (var time = model.Horizon; time >= 0; time--)
        {
            var row = time * nodes;
            for (var fleet = 0; fleet < model.FleetCount; fleet++)
            {
                var depot = model.DepotNode(fleet);
                onward[row + depot] = onArrival[row + depot] = 0;
                for (int site = 0, node = model.Node(fleet, 0); site < model.SiteCount; site++, node++)
                {
                    var best = Never;
                    foreach (var step in StepsFrom(node))
                    {
                        best = double.MaxNative(best, step.Value + onArrival[row + step.Offset]);
                    }

                    if (node == depot)
                    {
                        bestOfFleet[fleet] = Math.Max(bestOfFleet[fleet], best);
                        continue;
                    }

                    best = onward[row + node] = model.Network.AllowsWaiting ? double.MaxNative(best, onward[row + nodes + node]) : best;
                    onArrival[row + node] = remainder.Bays(site, time) > 0 ? best - prices.Bay(site, time) : Never;
                }
            }
        }

        Work += firstStep[nodes] * (model.Horizon + 1L);
    }

    /// <summary>A leg, how far ahead in the tables it lands, and its value after quota prices.</summary>
    public readonly record struct Step(int Leg, int Offset, double Value);
}
