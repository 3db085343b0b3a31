using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// Pricing for a fleet with a battery: a longest path with charge as a resource. Randomised greedy walks find many good tours to add to the
/// LP as columns. A label-setting search then proves how good the best can be. Both are guided by the <see cref="ChargeTable"/>.
/// </summary>
internal sealed class BatteryPaths
{
    private const int NoLabel = -1;
    private static readonly int Walks = Tune.I("WALKS", 60);
    private static readonly int MaxLabels = Tune.I("LABELS", 30_000);

    // In units of the model's scale. Tours that fall further below the fleet's dual price than the margin are of no interest.
    private static readonly double Margin = Tune.D("MARGIN", 0.1);
    private static readonly double MaxNoise = Tune.D("NOISE", 0.05);
    private static readonly double Precision = Tune.D("PREC", 5e-4);

    /// <summary>The most that a walk keeps back of a full battery when it reads the table, whose rounding makes it optimistic.</summary>
    private static readonly double MaxCaution = Tune.D("CAUTION", 0.06);

    private readonly CarrierModel model;
    private readonly LongestPaths paths;
    private readonly int fleet;
    private readonly int depot;
    private readonly Random random = new(1);
    private readonly List<(Arc Arc, double Value)> starts = [];
    private readonly List<Arc> arcs = [];
    private readonly List<Label> labels = [];
    private int[]? firstLabels;
    private long steps;

    public BatteryPaths(CarrierModel model, LongestPaths paths, int fleet)
    {
        (this.model, this.paths, this.fleet, depot) = (model, paths, fleet, model.DepotNode(fleet));
        (Battery, Table) = (new Battery(model, fleet), new ChargeTable(model, paths, fleet));
    }

    public Battery Battery { get; }

    public ChargeTable Table { get; }

    /// <summary>The tours that the last pricing found, each with its value net of bay and quota prices.</summary>
    public List<(Tour Tour, double Value)> Found { get; } = [];

    public long Work => Table.Work + 4 * steps;

    public string Debug { get; private set; } = "";

    /// <summary>Prices the fleet after a longest-path sweep that ignored its battery.</summary>
    /// <param name="unlimited">The value of the best tour in that sweep.</param>
    /// <param name="truckPrice">The fleet's dual price, which a tour must beat to improve the LP.</param>
    /// <returns>An upper bound on the value of any tour that the battery allows.</returns>
    public double Price(double unlimited, double truckPrice)
    {
        var threshold = truckPrice - Margin * model.Scale;
        Found.Clear();
        Table.Fill(Math.Max(0, unlimited - threshold));
        var optimistic = ListStarts(threshold);
        for (var walk = 0; walk < Walks && starts.Count > 0; walk++)
        {
            Walk(threshold, noise: walk == 0 ? 0 : MaxNoise * model.Scale * random.NextDouble(), MaxCaution * Battery.Full * random.NextDouble());
        }

        // Near the LP's optimum very many tours tie, so the search proves only that none is better by more than a small precision.
        var toBeat = Found.Select(found => found.Value).Append(threshold).Max() + Precision * model.Scale;
        var best = optimistic <= toBeat ? Math.Max(optimistic, threshold) : SetLabels(toBeat) ?? optimistic;
        if (Tune.Log) { Debug = $"unl {unlimited:0.0} opt {optimistic:0.0} walk {toBeat:0.0} best {best:0.0} dual {truckPrice:0.0} found {Found.Count} labels {labels.Count}"; }

        // The table holds floats, whose rounding must not make the bound too low.
        return Math.Min(unlimited, best + 1e-5 * (Math.Abs(best) + model.Scale));
    }

    /// <summary>The leg's value net of prices, and an upper bound on that plus all that can follow. Both are −∞ if the charge does not last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Own, double WithRest, double Charge) Try(int leg, int time, double charge, double caution = 0)
    {
        ref readonly var link = ref model.Links[leg];
        var (via, left) = (paths.ValueVia(leg, time), Battery.After(link, charge));
        if (via == double.NegativeInfinity || left < 0)
        {
            return (double.NegativeInfinity, double.NegativeInfinity, left);
        }

        var own = via - paths.ValueToGo(link.To, time + link.Lead);
        return (own, own + Table.ValueToGo(link.To, time + link.Lead, left - caution), left);
    }

    /// <returns>The bound on the best tour that the table gives.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ListStarts(double threshold)
    {
        starts.Clear();
        var best = double.NegativeInfinity;
        for (var time = 0; time <= model.Horizon; time++)
        {
            foreach (var leg in paths.LegsFrom(depot, time))
            {
                var value = Try(leg, time, Battery.Full).WithRest;
                best = double.MaxNative(best, value);
                if (value > threshold + Precision * model.Scale)
                {
                    starts.Add((new Arc(leg, time), value));
                }
            }
        }

        return best;
    }

    /// <summary>Builds one tour by always taking the move whose bound, plus some noise, is highest. Gives up if it falls below the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(double threshold, double noise, double caution)
    {
        var (next, bestScore) = (default(Arc), double.NegativeInfinity);
        foreach (var (start, bound) in CollectionsMarshal.AsSpan(starts))
        {
            if (bound + 4 * noise > bestScore && bound + 4 * noise * random.NextDouble() is var score && score > bestScore)
            {
                (next, bestScore) = (start, score);
            }
        }

        arcs.Clear();
        steps += starts.Count;
        for (var (value, charge) = (0.0, Battery.Full); bestScore > double.NegativeInfinity;)
        {
            ref readonly var link = ref model.Links[next.Leg];
            var taken = Try(next.Leg, next.Departure, charge);
            if (value + taken.WithRest < threshold)
            {
                return;
            }

            (value, charge) = (value + taken.Own, taken.Charge);
            arcs.Add(next);
            if (link.GoesHome)
            {
                Found.Add((new Tour(fleet, [.. arcs]), value));
                return;
            }

            bestScore = double.NegativeInfinity;
            for (int time = next.Departure + link.Lead, last = model.Network.AllowsWaiting ? model.Horizon : time;
                time <= last && Table.ValueToGo(link.To, time, charge - caution) + noise > bestScore; time++)
            {
                var legs = paths.LegsFrom(link.To, time);
                steps += legs.Length;
                foreach (var leg in legs)
                {
                    if (paths.ValueVia(leg, time) + noise > bestScore
                        && Try(leg, time, charge, caution).WithRest + noise * random.NextDouble() is var score && score > bestScore)
                    {
                        (next, bestScore) = (new Arc(leg, time), score);
                    }
                }

                // Waiting is tried only while it costs nothing, or the walk would drift towards the end of the day.
                if (bestScore >= Table.ValueToGo(link.To, Math.Min(time + 1, model.Horizon), charge - caution) + noise / 2)
                {
                    break;
                }
            }
        }
    }

    /// <summary>
    /// The exact search. A label is a partial tour with its value and charge. It is dropped if another at its node and time has as much
    /// of both, or if the table shows that it cannot beat the incumbent.
    /// </summary>
    /// <returns>The value of the best tour, or <paramref name="toBeat"/> if none is better. Null if it would take too many labels.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? SetLabels(double toBeat)
    {
        var (firstNode, nodes, best) = (model.Node(fleet, 0), model.NodesPerFleet, (Label?)null);
        firstLabels ??= new int[(model.Horizon + 1) * nodes];
        Array.Fill(firstLabels, NoLabel);
        labels.Clear();
        for (var time = 0; time <= model.Horizon && labels.Count < MaxLabels; time++)
        {
            Extend(new Label(0, Battery.Full, NoLabel, default, NoLabel), NoLabel, depot, time);
            for (var node = firstNode; node < firstNode + nodes; node++)
            {
                for (var index = firstLabels[time * nodes + node - firstNode]; index != NoLabel; index = labels[index].Next)
                {
                    var label = labels[index];
                    Extend(label, index, node, time);
                    if (model.Network.AllowsWaiting && time < model.Horizon && label.Value + Table.ValueToGo(node, time + 1, label.Charge) > toBeat)
                    {
                        Insert(label, (time + 1) * nodes + node - firstNode);
                    }
                }
            }
        }

        if (best is { } last)
        {
            arcs.Clear();
            for (var label = last; ; label = labels[label.Parent])
            {
                arcs.Insert(0, label.Arc);
                if (label.Parent == NoLabel)
                {
                    break;
                }
            }

            Found.Add((new Tour(fleet, [.. arcs]), last.Value));
        }

        return labels.Count < MaxLabels ? toBeat : null;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Extend(Label label, int index, int node, int time)
        {
            var legs = paths.LegsFrom(node, time);
            steps += legs.Length;
            foreach (var leg in legs)
            {
                if (label.Value + paths.ValueVia(leg, time) > toBeat && Try(leg, time, label.Charge) is var move && label.Value + move.WithRest > toBeat)
                {
                    ref readonly var link = ref model.Links[leg];
                    var extended = new Label(label.Value + move.Own, move.Charge, index, new Arc(leg, time), NoLabel);
                    if (link.GoesHome)
                    {
                        (best, toBeat) = (extended, extended.Value);
                    }
                    else
                    {
                        Insert(extended, (time + link.Lead) * nodes + link.To - firstNode);
                    }
                }
            }
        }
    }

    /// <summary>Adds a label to a state's list unless one there dominates it, and unlinks those that it dominates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(Label label, int state)
    {
        var all = CollectionsMarshal.AsSpan(labels);
        for (ref var link = ref firstLabels![state]; link != NoLabel; steps++)
        {
            ref var other = ref all[link];
            if (other.Value >= label.Value && other.Charge >= label.Charge)
            {
                return;
            }

            if (other.Value <= label.Value && other.Charge <= label.Charge)
            {
                link = other.Next;
            }
            else
            {
                link = ref other.Next;
            }
        }

        labels.Add(label with { Next = firstLabels[state] });
        firstLabels[state] = labels.Count - 1;
    }

    private struct Label(double value, double charge, int parent, Arc arc, int next)
    {
        public readonly double Value = value;
        public readonly double Charge = charge;
        public readonly int Parent = parent;
        public readonly Arc Arc = arc;

        /// <summary>The next label at the same node and time.</summary>
        public int Next = next;
    }
}
