using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;
using static CwPipeline.Core.Solver.Relaxation.Timelines;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>The variables: for each leg in the working set, its flow at every departure. Waiting is a leg of no length.</summary>
internal sealed class LegFlows
{
    private const int Idle = -1;

    private readonly CarrierModel model;
    private readonly int width;

    // By leg, then by node for the waits.
    private readonly int[] rowOf;

    private List<Column> columns = [];
    private List<Column> former = [];

    // Between epochs these are the flows; during one, its anchor.
    private Timelines flows;
    private Timelines reflections;

    public LegFlows(CarrierModel model, int width)
    {
        (this.model, this.width) = (model, width);
        rowOf = new int[model.Links.Length + model.NodeCount];
        Array.Fill(rowOf, Idle);
        (flows, reflections) = (new(0, width), new(0, width));
    }

    /// <summary>Vectors updated in one iteration.</summary>
    public int Size { get; private set; }

    /// <summary>Σ (change over the last epoch)² / step.</summary>
    public double Movement { get; private set; }

    /// <summary>Trucks by departure; empty if the leg is not in the working set.</summary>
    public Span<float> Along(int leg) => rowOf[leg] == Idle ? [] : flows[rowOf[leg]];

    public Span<float> WaitingAt(int node) => Along(model.Links.Length + node);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Total(int leg)
    {
        var sum = default(NativeLanes);
        foreach (var vector in MemoryMarshal.Cast<float, NativeLanes>(Along(leg)))
        {
            sum += vector;
        }

        return sum.Sum;
    }

    /// <summary>Takes over a share of another's flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(LegFlows that, float share)
    {
        columns.Clear();
        columns.AddRange(that.columns);
        that.rowOf.CopyTo(rowOf, 0);
        if (flows.Rows < columns.Count)
        {
            (flows, reflections) = (new(that.flows.Rows, width), new(that.flows.Rows, width));
        }

        for (nint cell = 0; cell < columns.Count * width; cell += NativeLanes.Count)
        {
            At<NativeLanes>(ref flows.Origin, cell) = NativeLanes.Of(share) * At<NativeLanes>(ref that.flows.Origin, cell);
        }
    }

    /// <summary>Takes a fixed truck out of the flow, as far as the flow holds it.</summary>
    public void Remove(Tour tour)
    {
        foreach (var arc in tour.Arcs)
        {
            if (Along(arc.Leg) is { IsEmpty: false } flow)
            {
                flow[arc.Departure] = Math.Max(0, flow[arc.Departure] - 1);
            }
        }
    }

    /// <summary>
    /// Makes these legs the working set, keeping the flow of those already in it. The steps are Pock and Chambolle's:
    /// one over each column's absolute sum here, and over each row's in the rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(List<int> legs, NodeRows nodes, TallyRows tallies, float primalWeight)
    {
        (former, columns) = (columns, former);
        columns.Clear();
        foreach (var leg in legs)
        {
            ref readonly var link = ref model.Links[leg];
            var (first, second, weight) = tallies.Of(link);
            var tallyCount = (first == tallies.Nowhere ? 0 : 1) + (second == tallies.Nowhere ? 0 : 1);
            var sum = (link.LeavesDepot ? 0 : 1) + (link.GoesHome ? 0 : 2) + weight * tallyCount;
            nodes.Count(link);
            tallies.Count(first, weight * (link.LastDeparture + 1));
            tallies.Count(second, weight * (link.LastDeparture + 1));
            columns.Add(new Column(
                leg, link.LastDeparture + 1, nodes.Leave(link.From), nodes.Enter(link.To) + link.Lead,
                first, second, weight, (float)model.Values[leg], 1 / (primalWeight * sum)));
        }

        for (var node = 0; node < model.NodeCount && model.Network.AllowsWaiting; node++)
        {
            if (nodes.IsActive(node))
            {
                columns.Add(new Column(
                    model.Links.Length + node, model.Horizon, nodes.Leave(node), nodes.Stay(node) + 1,
                    tallies.Nowhere, tallies.Nowhere, Weight: 0, Value: 0, 1 / (primalWeight * 2)));
            }
        }

        Repack();
    }

    /// <summary>x′ ← max(0, x + τ (value + tolls)), and the reflection 2x′ − x goes to the rows as traffic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step<T>(Halpern halpern, NodeRows nodes, TallyRows tallies)
        where T : struct, ILanes<T>
    {
        ref float anchor = ref flows.Origin, reflection = ref reflections.Origin, tolls = ref nodes.Tolls.Origin, traffic = ref nodes.Traffic.Origin;
        var (tallyTolls, totals, isLast) = (tallies.Tolls, tallies.Totals, halpern.IsLast);
        var (blend, zero) = (T.Of(halpern.EarlierWeight), default(T));
        var movement = zero;
        nint row = 0;
        foreach (ref readonly var column in CollectionsMarshal.AsSpan(columns))
        {
            var value = T.Of(column.Value + column.Weight * (tallyTolls[column.FirstTally] + tallyTolls[column.SecondTally]));
            var (step, sum) = (T.Of(column.Step), zero);
            for (nint cell = row, end = row + column.Departures, leave = column.Leave, enter = column.Enter; cell < end; cell += T.Count)
            {
                var start = At<T>(ref anchor, cell);
                var now = T.MultiplyAdd(blend, At<T>(ref reflection, cell) - start, start);
                var gain = value + At<T>(ref tolls, leave) + At<T>(ref tolls, enter);
                var stepped = T.AtLeastZero(T.MultiplyAdd(step, gain, now));
                var reflected = At<T>(ref reflection, cell) = stepped + stepped - now;
                At<T>(ref traffic, leave) += reflected;
                At<T>(ref traffic, enter) += reflected;
                sum += reflected;
                if (isLast)
                {
                    At<T>(ref anchor, cell) = stepped;
                    movement += (stepped - start) * (stepped - start) * T.Of(1 / column.Step);
                }

                leave += T.Count;
                enter += T.Count;
            }

            if (column.FirstTally != tallies.Nowhere)
            {
                var total = column.Weight * sum.Sum;
                totals[column.FirstTally] += total;
                totals[column.SecondTally] += total;
            }

            row += width;
        }

        Movement = movement.Sum;
    }

    /// <summary>Moves the flows into the new columns' order, so that an iteration reads memory straight through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Repack()
    {
        var packed = reflections.Rows >= columns.Count ? reflections : new Timelines(columns.Count * 3 / 2, width);
        Size = 0;
        for (var row = 0; row < columns.Count; row++)
        {
            packed[row].Clear();
            Along(columns[row].Id).CopyTo(packed[row]);
            Size += (columns[row].Departures + Lanes - 1) / Lanes;
        }

        foreach (var column in former)
        {
            rowOf[column.Id] = Idle;
        }

        for (var row = 0; row < columns.Count; row++)
        {
            rowOf[columns[row].Id] = row;
        }

        (flows, reflections) = (packed, flows.Rows == packed.Rows ? flows : new Timelines(packed.Rows, width));
    }

    /// <summary>One leg's arcs, with the cells of the gates that its first departure passes.</summary>
    private readonly record struct Column(
        int Id, int Departures, int Leave, int Enter, int FirstTally, int SecondTally, float Weight, float Value, float Step);
}
