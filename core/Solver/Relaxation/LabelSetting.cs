using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// Exact pricing. A label is a partial tour with its value and charge. It is dropped if another at its node and time has as much
/// of both, or if the table shows that it cannot beat the incumbent.
/// </summary>
internal sealed class LabelSetting(CarrierModel model, LongestPaths paths, BatteryPaths pricing, int fleet)
{
    private const int NoLabel = -1;
    private const int MaxLabels = 30_000;

    private readonly int depot = model.DepotNode(fleet);
    private readonly List<Label> labels = [];
    private int[]? firstLabels;

    public long Steps { get; private set; }

    /// <returns>The value of the best tour, or <paramref name="toBeat"/> if none is better. Null if it would take too many labels.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? Search(double toBeat)
    {
        var (firstNode, nodes, best) = (model.Node(fleet, 0), model.NodesPerFleet, (Label?)null);
        firstLabels ??= new int[(model.Horizon + 1) * nodes];
        Array.Fill(firstLabels, NoLabel);
        labels.Clear();
        for (var time = 0; time <= model.Horizon && labels.Count < MaxLabels; time++)
        {
            Extend(new Label(0, pricing.Battery.Full, NoLabel, default, NoLabel), NoLabel, depot, time);
            for (var node = firstNode; node < firstNode + nodes; node++)
            {
                for (var index = firstLabels[time * nodes + node - firstNode]; index != NoLabel; index = labels[index].Next)
                {
                    var label = labels[index];
                    Extend(label, index, node, time);
                    if (model.Network.AllowsWaiting && time < model.Horizon
                        && label.Value + pricing.Table.ValueToGo(node, time + 1, label.Charge) > toBeat)
                    {
                        Insert(label, (time + 1) * nodes + node - firstNode);
                    }
                }
            }
        }

        if (best is { } last)
        {
            List<Arc> arcs = [];
            for (var label = last; ; label = labels[label.Parent])
            {
                arcs.Insert(0, label.Arc);
                if (label.Parent == NoLabel)
                {
                    break;
                }
            }

            pricing.Found.Add((new Tour(fleet, [.. arcs]), last.Value));
        }

        return labels.Count < MaxLabels ? toBeat : null;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Extend(Label label, int index, int node, int time)
        {
            var legs = paths.LegsFrom(node, time);
            Steps += legs.Length;
            foreach (var leg in legs)
            {
                if (label.Value + paths.ValueVia(leg, time) > toBeat
                    && pricing.Try(leg, time, label.Charge) is var move && label.Value + move.WithRest > toBeat)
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
        for (ref var link = ref firstLabels![state]; link != NoLabel; Steps++)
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
