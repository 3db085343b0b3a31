using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;
using static CwPipeline.Core.Solver.Relaxation.AlignedMatrix;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The LP rows of flow conservation (equation 4), whose duals are the node potentials π. It also steps the <see cref="BayRows"/>.
/// The matrix is never stored. Each node has three ports, each an array over time: leave, enter (by a drive) and stay
/// (by waiting or a break). A leg reads the duals at its two ports and adds its flow to their activity, shifted by its duration at the second.
/// </summary>
internal sealed class NodeRows
{
    /// <summary>The dual at a port that no truck may use. It drives the flow there to zero.</summary>
    public const float Forbidden = -1e20f;
    private const int Ports = 3;

    private readonly CarrierModel model;
    private readonly int width;
    private readonly int stride;
    private readonly AlignedMatrix potentials;
    private readonly AlignedMatrix potentialAnchors;
    private readonly RowSums sums;

    // The dual step size σ of each node's rows, or zero if no leg touches it.
    private readonly float[] balanceSteps;
    private readonly bool[] hasPotentials;
    private readonly List<ActiveNode> activeNodes = [];

    // By node, the whole vectors of intervals that any leg can touch. A layer of breaks lasts only a part of the day.
    private readonly (int Start, int End)[] spans;

    public NodeRows(CarrierModel model, int width)
    {
        // A shifted vector can overhang the last interval by less than one vector.
        (this.model, this.width, stride) = (model, width, width + Lanes);
        (Duals, Activity) = (new(Ports * model.NodeCount, stride), new(Ports * model.NodeCount, stride));
        (potentials, potentialAnchors) = (new(model.NodeCount, width), new(model.NodeCount, width));
        (Bays, Coarse, sums) = (new BayRows(model, width), new CoarseCorrection(model, width), new RowSums(model, model.NodeCount));
        (balanceSteps, hasPotentials) = (new float[model.NodeCount], new bool[model.NodeCount]);

        spans = [.. model.NodeWindows.Select(window => (window.First / Lanes * Lanes, window.Last / Lanes * Lanes + Lanes))];

        // Start the potentials at zero. Longest-path values at zero prices are far too high, and converge more slowly.
        Array.Fill(hasPotentials, true);
        Duals.All.Fill(Forbidden);
        for (var fleet = 0; fleet < model.FleetCount; fleet++)
        {
            Duals.All.Slice(LeavePort(model.DepotNode(fleet)), model.Horizon + 1).Clear();
            Duals.All.Slice(EnterPort(model.DepotNode(fleet)), model.Horizon + 1).Clear();
        }
    }

    /// <summary>By port and time, the term added to an arc's reduced cost: −π to leave, π − the bay's price to enter, and π to stay.</summary>
    public AlignedMatrix Duals { get; }

    /// <summary>By port and time, the reflected flow that the primal step has added up. The dual step consumes and clears it.</summary>
    public AlignedMatrix Activity { get; }

    public BayRows Bays { get; }

    public CoarseCorrection Coarse { get; }

    public int LeavePort(int node) => Ports * node * stride;

    public int EnterPort(int node) => LeavePort(node) + stride;

    public int StayPort(int node) => LeavePort(node) + 2 * stride;

    /// <summary>Whether any leg of the working set touches the node. A depot has no conservation row, and is never active.</summary>
    public bool IsActive(int node) => balanceSteps[node] > 0;

    public void Clear()
    {
        Array.Clear(balanceSteps);
        sums.Clear();
        Bays.Clear();
    }

    public void CopyFrom(NodeRows that)
    {
        that.potentials.All.CopyTo(potentials.All);
        that.hasPotentials.CopyTo(hasPotentials, 0);
    }

    /// <summary>Adds the leg's coefficients to the row sums from which the step sizes are computed.</summary>
    public void AddCoefficients(in Link link)
    {
        if (!link.LeavesDepot)
        {
            balanceSteps[link.From] = 1;
            sums.Add(link.From, link.FirstDeparture, link.LastDeparture);
        }

        if (!link.GoesHome)
        {
            balanceSteps[link.To] = 1;
            sums.Add(link.To, link.FirstDeparture + link.Lead, link.LastDeparture + link.Lead);
            Bays.AddCoefficients(link, link.FirstDeparture, link.LastDeparture);
        }
    }

    /// <summary>Sets the step sizes, capacities and anchors for an epoch. Every leg of the working set must have been counted first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginEpoch(PartialPlan plan, DualPrices prices, LongestPaths paths, float primalWeight)
    {
        Activity.All.Clear();
        activeNodes.Clear();
        Bays.BeginEpoch(plan, prices, primalWeight);
        for (var node = 0; node < model.NodeCount; node++)
        {
            if (IsActive(node))
            {
                balanceSteps[node] = primalWeight / (sums.Largest(node) + (model.Network.AllowsWaiting ? 2 : 0));
                activeNodes.Add(new ActiveNode(
                    LeavePort(node), node * width, Bays.Port(node % model.SiteCount, 0), spans[node].Start, spans[node].End,
                    balanceSteps[node], model.FleetOf(node)));
                if (!hasPotentials[node])
                {
                    InitialisePotentials(node, paths);
                }
            }

            hasPotentials[node] = IsActive(node);
        }

        potentials.All.CopyTo(potentialAnchors.All);

        // With no activity yet and a zero bay step, this changes no price. It only fills in the ports' duals.
        Step(new Halpern(0, isLast: true), bayStepFactor: 0);
    }

    /// <summary>The dual step: π ← π + σ (flow out − flow in), and that of the bays.</summary>
    /// <param name="bayStepFactor">Zero to change no bay's price.</param>
    public void Step(Halpern halpern, float bayStepFactor = 1)
    {
        StepPotentials(halpern);
        Coarse.Step(halpern);
        Bays.Step(halpern, bayStepFactor);
        PublishDuals();
    }

    /// <summary>Σ (change over the epoch)² / step size: the squared dual distance, used to adapt the primal weight.</summary>
    public double Movement() =>
        Enumerable.Range(0, model.NodeCount).Where(IsActive).Sum(node => potentials.SquaredDistance(potentialAnchors, node) / balanceSteps[node])
        + Bays.Movement();

    /// <summary>Starts a newly active node's potentials at its longest-path values, or at zero where there is no path home.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InitialisePotentials(int node, LongestPaths paths)
    {
        var row = potentials[node];
        for (var time = 0; time < width; time++)
        {
            var toGo = time <= model.Horizon ? paths.ValueToGo(node, time) : double.NegativeInfinity;
            row[time] = (float)(double.IsFinite(toGo) ? toGo : 0);
        }
    }

    /// <summary>It also passes the arrivals on to the bays' rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepPotentials(Halpern halpern)
    {
        ref float activity = ref Activity.Origin, bayActivity = ref Bays.Activity.Origin, direction = ref Coarse.Direction.Origin;
        ref float allPotentials = ref potentials.Origin, allAnchors = ref potentialAnchors.Origin;
        nint stride = this.stride;
        foreach (ref readonly var node in CollectionsMarshal.AsSpan(activeNodes))
        {
            ref float leave = ref Unsafe.Add(ref activity, node.Leave), arrivals = ref Unsafe.Add(ref bayActivity, node.Bay);
            ref float enter = ref Unsafe.Add(ref leave, stride), stay = ref Unsafe.Add(ref enter, stride);
            ref float potential = ref Unsafe.Add(ref allPotentials, node.Row), anchor = ref Unsafe.Add(ref allAnchors, node.Row);
            var (step, residual) = (new Vector<float>(node.Step), Vector<float>.Zero);
            for (nint time = node.Start, end = node.End; time < end; time += Vector<float>.Count)
            {
                var entering = At(ref enter, time);
                var imbalance = At(ref leave, time) - entering - At(ref stay, time);
                At(ref potential, time) = halpern.Next(At(ref potential, time), step * imbalance, At(ref anchor, time));
                At(ref arrivals, time) += entering;
                residual = Vector.MultiplyAddEstimate(imbalance, At(ref direction, time), residual);
                At(ref leave, time) = At(ref enter, time) = At(ref stay, time) = Vector<float>.Zero;
            }

            Coarse.AddResidual(node.Fleet, residual);
        }
    }

    /// <summary>Adds the coarse correction to the potentials, and fills in the ports.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PublishDuals()
    {
        ref float duals = ref Duals.Origin, bayDuals = ref Bays.Duals.Origin, allPotentials = ref potentials.Origin;
        ref var direction = ref Coarse.Direction.Origin;
        nint stride = this.stride;
        foreach (ref readonly var node in CollectionsMarshal.AsSpan(activeNodes))
        {
            ref float leave = ref Unsafe.Add(ref duals, node.Leave), bayDual = ref Unsafe.Add(ref bayDuals, node.Bay);
            ref float enter = ref Unsafe.Add(ref leave, stride), stay = ref Unsafe.Add(ref enter, stride);
            ref var potential = ref Unsafe.Add(ref allPotentials, node.Row);
            var move = new Vector<float>(Coarse.Moves[node.Fleet]);
            for (nint time = node.Start, end = node.End; time < end; time += Vector<float>.Count)
            {
                var pi = At(ref potential, time) += move * At(ref direction, time);
                At(ref leave, time) = -pi;
                At(ref stay, time) = pi;
                At(ref enter, time) = pi + At(ref bayDual, time);
            }
        }
    }

    /// <summary>A node that the epoch iterates on: its offsets in the ports, the potentials and the bays, its span of time, and its σ.</summary>
    private readonly record struct ActiveNode(int Leave, int Row, int Bay, int Start, int End, float Step, int Fleet);
}
