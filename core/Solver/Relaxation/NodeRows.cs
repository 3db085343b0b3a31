using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using static CwPipeline.Core.Solver.Relaxation.Timelines;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The constraints that hold in every interval: trucks in equal trucks out (equation 4), and the bays (equation 5).
/// Each node has three gates: leave, enter and stay. A leg reads the tolls at its two gates and adds its flow to their traffic,
/// shifted by its lead. That is the whole constraint matrix.
/// </summary>
internal sealed class NodeRows
{
    private const float Closed = -1e20f;
    private const int Gates = 3;

    private readonly CarrierModel model;
    private readonly int width;
    private readonly int stride;
    private readonly Timelines potentials;
    private readonly Timelines potentialAnchors;
    private readonly Timelines bayPrices;
    private readonly Timelines bayAnchors;
    private readonly Timelines bays;

    // First the rows' absolute sums, then their steps.
    private readonly float[] balanceSteps;
    private readonly float[] baySteps;
    private readonly bool[] hasPotentials;

    public NodeRows(CarrierModel model, int width)
    {
        // A shifted vector can overhang the last interval by less than one vector.
        (this.model, this.width, stride) = (model, width, width + Lanes);
        (Tolls, Traffic) = (new(Gates * model.NodeCount, stride), new(Gates * model.NodeCount, stride));
        (potentials, potentialAnchors) = (new(model.NodeCount, width), new(model.NodeCount, width));
        (bayPrices, bayAnchors, bays) = (new(model.SiteCount, width), new(model.SiteCount, width), new(model.SiteCount, width));
        (balanceSteps, baySteps, hasPotentials) = (new float[model.NodeCount], new float[model.SiteCount], new bool[model.NodeCount]);

        // Onward values at zero prices are far too high to start from; zeros do better.
        Array.Fill(hasPotentials, true);
        Tolls.All.Fill(Closed);
        for (var fleet = 0; fleet < model.FleetCount; fleet++)
        {
            Tolls.All.Slice(Leave(model.DepotNode(fleet)), model.Horizon + 1).Clear();
            Tolls.All.Slice(Enter(model.DepotNode(fleet)), model.Horizon + 1).Clear();
        }
    }

    /// <summary>What passing each gate adds to an arc's reduced value.</summary>
    public Timelines Tolls { get; }

    public Timelines Traffic { get; }

    public int ActiveNodes { get; private set; }

    public int Leave(int node) => Gates * node * stride;

    public int Enter(int node) => Leave(node) + stride;

    public int Stay(int node) => Leave(node) + 2 * stride;

    public bool IsActive(int node) => balanceSteps[node] > 0;

    public void Clear()
    {
        Array.Clear(balanceSteps);
        Array.Clear(baySteps);
    }

    public void CopyFrom(NodeRows that)
    {
        that.potentials.All.CopyTo(potentials.All);
        that.hasPotentials.CopyTo(hasPotentials, 0);
    }

    public void Count(in Link link)
    {
        balanceSteps[link.From] += link.LeavesDepot ? 0 : 1;
        balanceSteps[link.To] += link.GoesHome ? 0 : 1;
        baySteps[link.ToSite] += link.GoesHome ? 0 : 1;
    }

    /// <summary>Readies the rows for an epoch, once every leg in it is counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin<T>(Remainder remainder, Prices prices, BestTours tours, float primalWeight)
        where T : struct, ILanes<T>
    {
        Traffic.All.Clear();
        ActiveNodes = 0;
        for (var site = 0; site < model.SiteCount; site++)
        {
            baySteps[site] = primalWeight / Math.Max(1, baySteps[site]);
            for (var time = 0; time <= model.Horizon; time++)
            {
                bays[site][time] = remainder.Bays(site, time);
                bayPrices[site][time] = remainder.Bays(site, time) > 0 ? (float)prices.Bay(site, time) : 0;
            }
        }

        for (var node = 0; node < model.NodeCount; node++)
        {
            if (IsActive(node))
            {
                ActiveNodes++;
                balanceSteps[node] = primalWeight / (balanceSteps[node] + (model.Network.AllowsWaiting ? 2 : 0));
                if (!hasPotentials[node])
                {
                    SeedPotentials(node, tours);
                }
            }

            hasPotentials[node] = IsActive(node);
        }

        potentials.All.CopyTo(potentialAnchors.All);
        bayPrices.All.CopyTo(bayAnchors.All);

        // With no traffic yet, this moves no potential and only posts the tolls.
        Sweep<T>(new Halpern(0, isLast: true), bayStepShare: 0);
    }

    /// <summary>π ← π + σ (out − in), and each bay's price ← max(0, price + σ (arrivals − bays)).</summary>
    public void Step<T>(Halpern halpern)
        where T : struct, ILanes<T> => Sweep<T>(halpern, bayStepShare: 1);

    /// <summary>Σ (change over the epoch)² / step.</summary>
    public double Movement() =>
        Enumerable.Range(0, model.NodeCount).Where(IsActive).Sum(node => potentials.SquaredDistance(potentialAnchors, node) / balanceSteps[node])
        + Enumerable.Range(0, model.SiteCount).Sum(site => bayPrices.SquaredDistance(bayAnchors, site) / baySteps[site]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Report(Prices prices)
    {
        for (var site = 0; site < model.SiteCount; site++)
        {
            for (var time = 0; time <= model.Horizon; time++)
            {
                prices.Bay(site, time) = bayPrices[site][time];
            }
        }
    }

    /// <summary>Starts from the best onward values, which no arc can beat. Where there is no way home, from below them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SeedPotentials(int node, BestTours tours)
    {
        var row = potentials[node];
        for (var time = 0; time < width; time++)
        {
            var onward = time <= model.Horizon ? tours.Onward(node, time) : double.NegativeInfinity;
            row[time] = (float)(double.IsFinite(onward) ? onward : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep<T>(Halpern halpern, float bayStepShare)
        where T : struct, ILanes<T>
    {
        ref float tolls = ref Tolls.Origin, traffic = ref Traffic.Origin, potential = ref potentials.Origin, anchor = ref potentialAnchors.Origin;
        ref float bayPrice = ref bayPrices.Origin, bayAnchor = ref bayAnchors.Origin, bayCount = ref bays.Origin;
        var (zero, steps, sites) = (default(T), balanceSteps, model.SiteCount);
        nint width = this.width, stride = this.stride;
        for (var site = 0; site < sites; site++)
        {
            var bayStep = T.Of(baySteps[site] * bayStepShare);
            for (nint time = 0; time < width; time += T.Count)
            {
                var arrivals = zero;
                for (var node = site; node < steps.Length; node += sites)
                {
                    arrivals += steps[node] > 0 ? At<T>(ref traffic, (Gates * node + 1) * stride + time) : zero;
                }

                var bay = site * width + time;
                var (free, price) = (At<T>(ref bayCount, bay), At<T>(ref bayPrice, bay));
                var stepped = T.AtLeastZero(T.MultiplyAdd(bayStep, arrivals - free, price));
                At<T>(ref bayPrice, bay) = price = halpern.Next(price, stepped, At<T>(ref bayAnchor, bay));
                var bayToll = T.WherePositive(free, zero - price, T.Of(Closed));

                for (var node = site; node < steps.Length; node += sites)
                {
                    if (steps[node] > 0)
                    {
                        nint cell = node * width + time, leave = Gates * node * stride + time, enter = leave + stride, stay = enter + stride;
                        var excess = At<T>(ref traffic, leave) - At<T>(ref traffic, enter) - At<T>(ref traffic, stay);
                        var pi = At<T>(ref potential, cell);
                        pi = halpern.Next(pi, T.MultiplyAdd(T.Of(steps[node]), excess, pi), At<T>(ref anchor, cell));
                        At<T>(ref traffic, leave) = At<T>(ref traffic, enter) = At<T>(ref traffic, stay) = zero;
                        At<T>(ref potential, cell) = At<T>(ref tolls, stay) = pi;
                        At<T>(ref tolls, leave) = zero - pi;
                        At<T>(ref tolls, enter) = pi + bayToll;
                    }
                }
            }
        }
    }
}
