using System.Runtime.CompilerServices;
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

    // By node, the whole vectors of intervals that any leg can touch. A layer of breaks lasts only a part of the day.
    private readonly (int Start, int End)[] spans;

    public NodeRows(CarrierModel model, int width)
    {
        // A shifted vector can overhang the last interval by less than one vector.
        (this.model, this.width, stride) = (model, width, width + Lanes);
        (Duals, Activity) = (new(Ports * model.NodeCount, stride), new(Ports * model.NodeCount, stride));
        (potentials, potentialAnchors) = (new(model.NodeCount, width), new(model.NodeCount, width));
        (Bays, sums) = (new BayRows(model, width), new RowSums(model, model.NodeCount));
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
    public void BeginEpoch<T>(PartialPlan plan, DualPrices prices, LongestPaths paths, float primalWeight)
        where T : struct, IFloatVector<T>
    {
        Activity.All.Clear();
        Bays.BeginEpoch(plan, prices, primalWeight);
        for (var node = 0; node < model.NodeCount; node++)
        {
            if (IsActive(node))
            {
                balanceSteps[node] = primalWeight / (sums.Largest(node) + (model.Network.AllowsWaiting ? 2 : 0));
                if (!hasPotentials[node])
                {
                    InitialisePotentials(node, paths);
                }
            }

            hasPotentials[node] = IsActive(node);
        }

        potentials.All.CopyTo(potentialAnchors.All);

        // With no activity yet and a zero bay step, this changes no price. It only fills in the ports' duals.
        Sweep<T>(new Halpern(0, isLast: true), bayStepFactor: 0);
    }

    /// <summary>The dual step: π ← π + σ (flow out − flow in), and that of the bays.</summary>
    public void Step<T>(Halpern halpern)
        where T : struct, IFloatVector<T> => Sweep<T>(halpern, bayStepFactor: 1);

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep<T>(Halpern halpern, float bayStepFactor)
        where T : struct, IFloatVector<T>
    {
        ref float duals = ref Duals.Origin, activity = ref Activity.Origin;
        ref float potential = ref potentials.Origin, anchor = ref potentialAnchors.Origin;
        ref float bayDuals = ref Bays.Duals.Origin, bayActivity = ref Bays.Activity.Origin;
        var (zero, steps, sites) = (default(T), balanceSteps, model.SiteCount);
        nint width = this.width, stride = this.stride;
        for (var site = 0; site < sites; site++)
        {
            nint bays = Bays.Port(site, 0);
            for (var node = site; node < steps.Length; node += sites)
            {
                var enter = (Ports * node + 1) * stride;
                for (nint time = spans[node].Start, end = steps[node] > 0 ? spans[node].End : 0; time < end; time += T.Count)
                {
                    At<T>(ref bayActivity, bays + time) += At<T>(ref activity, enter + time);
                }
            }

            Bays.Step<T>(site, halpern, bayStepFactor);
            for (var node = site; node < steps.Length; node += sites)
            {
                var step = T.Broadcast(steps[node]);
                for (nint time = spans[node].Start, end = steps[node] > 0 ? spans[node].End : 0; time < end; time += T.Count)
                {
                    nint cell = node * width + time, leave = Ports * node * stride + time, enter = leave + stride, stay = enter + stride;
                    var imbalance = At<T>(ref activity, leave) - At<T>(ref activity, enter) - At<T>(ref activity, stay);
                    var pi = At<T>(ref potential, cell);
                    pi = halpern.Next(pi, T.MultiplyAdd(step, imbalance, pi), At<T>(ref anchor, cell));
                    At<T>(ref activity, leave) = At<T>(ref activity, enter) = At<T>(ref activity, stay) = zero;
                    At<T>(ref potential, cell) = At<T>(ref duals, stay) = pi;
                    At<T>(ref duals, leave) = zero - pi;
                    At<T>(ref duals, enter) = pi + At<T>(ref bayDuals, bays + time);
                }
            }
        }
    }
}
