using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;
using static CwPipeline.Core.Solver.Relaxation.AlignedMatrix;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The primal variables of the relaxation: for each leg in the working set, the number of trucks that depart in each interval.
/// Waiting at a node for one interval is treated as one more leg.
/// </summary>
internal sealed class LegFlows
{
    private const int NoRow = -1;

    private readonly CarrierModel model;
    private readonly int width;

    // The row of flows that holds each leg, followed by the row for waiting at each node.
    private readonly int[] rowOf;

    // Zeros, then a vector of forbidden duals. Read so that a window ends with the zeros, it rules out the departures after that.
    private readonly AlignedMatrix masks;
    private readonly List<Column> inUse = [];

    private List<Column> columns = [];
    private List<Column> previousColumns = [];

    // Between epochs, flows holds the solution. During one it is the Halpern anchor, and reflections holds the latest 2x′ − x.
    private AlignedMatrix flows;
    private AlignedMatrix reflections;

    public LegFlows(CarrierModel model, int width)
    {
        (this.model, this.width) = (model, width);
        rowOf = new int[model.Links.Length + model.NodeCount];
        Array.Fill(rowOf, NoRow);
        masks = new AlignedMatrix(1, width + Lanes);
        masks.All[width..].Fill(NodeRows.Forbidden);
        (flows, reflections) = (new(0, width), new(0, width));
    }

    /// <summary>The number of flows updated in one iteration.</summary>
    public int Size { get; private set; }

    /// <summary>Σ (change over the last epoch)² / step size: the squared primal distance, used to adapt the primal weight.</summary>
    public double Movement { get; private set; }

    /// <summary>The trucks that start this leg at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Along(int leg, int departure) => Cell(leg, departure - model.Links[leg].FirstDeparture);

    public float WaitingAt(int node, int time) => Cell(model.Links.Length + node, time - model.WaitWindows[node].First);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Total(int leg)
    {
        var sum = Vector<float>.Zero;
        foreach (var vector in MemoryMarshal.Cast<float, Vector<float>>(Row(leg)))
        {
            sum += vector;
        }

        return Vector.Sum(sum);
    }

    /// <summary>Copies another solution's working set, and its flows multiplied by <paramref name="share"/>.</summary>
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

        for (nint cell = 0; cell < columns.Count * width; cell += Vector<float>.Count)
        {
            At(ref flows.Origin, cell) = new Vector<float>(share) * At(ref that.flows.Origin, cell);
        }
    }

    /// <summary>Subtracts a fixed tour from the flows, without letting any go below zero.</summary>
    public void Remove(Tour tour)
    {
        foreach (var arc in tour.Arcs)
        {
            if (Row(arc.Leg) is { IsEmpty: false } flow)
            {
                flow[arc.Departure - model.Links[arc.Leg].FirstDeparture] = Math.Max(0, Along(arc.Leg, arc.Departure) - 1);
            }
        }
    }

    /// <summary>
    /// Makes these legs the LP's columns, keeping the flow of those that already were. Step sizes follow Pock and Chambolle's diagonal
    /// preconditioning: τ = 1 / (primal weight × Σ |the column's coefficients|). It also adds up each row's coefficients, for the dual steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetColumns(List<int> legs, NodeRows nodes, AggregateRows aggregates, float primalWeight)
    {
        (previousColumns, columns) = (columns, previousColumns);
        columns.Clear();
        foreach (var leg in legs)
        {
            ref readonly var link = ref model.Links[leg];
            var (first, second, weight) = aggregates.RowsOf(link);
            var rowCount = (first == aggregates.DummyRow ? 0 : 1) + (second == aggregates.DummyRow ? 0 : 1);
            var sum = (link.LeavesDepot ? 0 : 1) + (link.GoesHome ? 0 : 1 + link.Service) + weight * rowCount;
            nodes.AddCoefficients(link);
            aggregates.AddCoefficient(first, weight * link.Departures);
            aggregates.AddCoefficient(second, weight * link.Departures);
            var destination = link.IsBreak ? nodes.StayPort(link.To) : nodes.EnterPort(link.To);
            columns.Add(new Column(
                leg, link.Departures, nodes.LeavePort(link.From) + link.FirstDeparture, destination + link.FirstDeparture + link.Lead,
                first, second, rowCount > 0 ? weight : 0, (float)model.Values[leg], 1 / (primalWeight * sum)));
        }

        for (var node = 0; node < model.NodeCount && model.Network.AllowsWaiting; node++)
        {
            if (nodes.IsActive(node) && model.WaitWindows[node] is var (from, until) && from <= until)
            {
                columns.Add(new Column(
                    model.Links.Length + node, until - from + 1, nodes.LeavePort(node) + from, nodes.StayPort(node) + from + 1,
                    aggregates.DummyRow, aggregates.DummyRow, Weight: 0, Value: 0, 1 / (primalWeight * 2)));
            }
        }

        Repack();
    }

    /// <summary>
    /// The primal step: x′ ← max(0, x + τ × reduced cost), where the reduced cost is the leg's value plus the signed duals of its rows.
    /// In the same pass it adds the reflection 2x′ − x to those rows' activity, for the dual step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Halpern halpern, NodeRows nodes, AggregateRows aggregates)
    {
        ref float anchors = ref flows.Origin, allReflections = ref reflections.Origin;
        ref float duals = ref nodes.Duals.Origin, activity = ref nodes.Activity.Origin, endOfMask = ref masks.All[width];
        ref float aggregateDuals = ref aggregates.Duals[0], aggregateActivity = ref aggregates.Activity[0];
        var (blend, movement) = (new Vector<float>(halpern.PreviousWeight), Vector<float>.Zero);
        foreach (ref readonly var column in CollectionsMarshal.AsSpan(inUse))
        {
            ref float anchor = ref Unsafe.Add(ref anchors, column.Row), reflection = ref Unsafe.Add(ref allReflections, column.Row);
            ref float leaveDual = ref Unsafe.Add(ref duals, column.Leave), enterDual = ref Unsafe.Add(ref duals, column.Enter);
            ref float leaving = ref Unsafe.Add(ref activity, column.Leave), entering = ref Unsafe.Add(ref activity, column.Enter);
            ref var mask = ref Unsafe.Subtract(ref endOfMask, column.Departures);
            var (value, step, sum) = (column.ValueAt(ref aggregateDuals), new Vector<float>(column.Step), Vector<float>.Zero);
            for (nint time = column.Start, end = column.End; time < end; time += Vector<float>.Count)
            {
                var start = At(ref anchor, time);
                var current = Vector.MultiplyAddEstimate(blend, At(ref reflection, time) - start, start);
                var reducedCost = value + At(ref mask, time) + (At(ref leaveDual, time) + At(ref enterDual, time));
                var stepped = Vector.MaxNative(Vector<float>.Zero, Vector.MultiplyAddEstimate(step, reducedCost, current));
                var reflected = stepped + stepped - current;
                At(ref reflection, time) = reflected;
                At(ref leaving, time) += reflected;
                At(ref entering, time) += reflected;
                sum += reflected;
                if (halpern.IsLast)
                {
                    At(ref anchor, time) = stepped;
                    movement += (stepped - start) * (stepped - start) / step;
                }
            }

            if (column.Weight != 0)
            {
                var total = column.Weight * Vector.Sum(sum);
                Unsafe.Add(ref aggregateActivity, column.FirstRow) += total;
                Unsafe.Add(ref aggregateActivity, column.SecondRow) += total;
            }
        }

        Movement = Vector.Sum(movement);
    }

    /// <summary>
    /// Most flows are zero and stay so, and <see cref="Step"/> skips them: it covers one range of each leg's departures. This widens
    /// the ranges over the departures whose reduced cost has turned positive, so it must be called every few iterations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WidenRanges(NodeRows nodes, AggregateRows aggregates)
    {
        ref float duals = ref nodes.Duals.Origin, aggregateDuals = ref aggregates.Duals[0], endOfMask = ref masks.All[width];
        inUse.Clear();
        Size = 0;
        foreach (ref var column in CollectionsMarshal.AsSpan(columns))
        {
            ref float leaveDual = ref Unsafe.Add(ref duals, column.Leave), enterDual = ref Unsafe.Add(ref duals, column.Enter);
            ref var mask = ref Unsafe.Subtract(ref endOfMask, column.Departures);
            var value = column.ValueAt(ref aggregateDuals);
            for (var time = 0; time < column.Departures; time += Vector<float>.Count)
            {
                if (time == column.Start)
                {
                    time = column.End - Vector<float>.Count;
                }
                else if (Vector.GreaterThanAny(value + At(ref mask, time) + At(ref leaveDual, time) + At(ref enterDual, time), Vector<float>.Zero))
                {
                    column.Cover(time);
                }
            }

            if (column.End > 0)
            {
                inUse.Add(column);
                Size += column.End - column.Start;
            }
        }

        FitDualSteps(nodes.Coarse, aggregates);
    }

    /// <summary>Trucks by departure from the first of the leg's window. Empty if the leg is not in the working set.</summary>
    private Span<float> Row(int id) => rowOf[id] == NoRow ? [] : flows[rowOf[id]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Cell(int id, int offset) => Row(id) is var row && (uint)offset < (uint)row.Length ? row[offset] : 0;

    /// <summary>Two dual steps are limited by the legs at the depot, of which only a few early and late departures are in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitDualSteps(CoarseCorrection coarse, AggregateRows aggregates)
    {
        Span<int> departures = stackalloc int[model.FleetCount];
        coarse.Clear();
        foreach (ref readonly var column in CollectionsMarshal.AsSpan(inUse))
        {
            if (column.Id < model.Links.Length)
            {
                ref readonly var link = ref model.Links[column.Id];
                coarse.AddColumns(link, column.Step * (column.End - column.Start));
                departures[link.Fleet] += link.LeavesDepot ? column.End - column.Start : 0;
            }
        }

        aggregates.FitFleetSteps(departures);
    }

    /// <summary>Reorders the flows to match the new columns, so that an iteration reads memory sequentially.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Repack()
    {
        var packed = reflections.Rows >= columns.Count ? reflections : new AlignedMatrix(columns.Count * 3 / 2, width);
        for (var row = 0; row < columns.Count; row++)
        {
            ref var column = ref CollectionsMarshal.AsSpan(columns)[row];
            packed[row].Clear();
            Row(column.Id).CopyTo(packed[row]);
            column.Row = row * width;
            for (var time = 0; time < column.Departures; time += Vector<float>.Count)
            {
                if (At(ref packed.Origin, column.Row + time) != Vector<float>.Zero)
                {
                    column.Cover(time);
                }
            }
        }

        foreach (var column in previousColumns)
        {
            rowOf[column.Id] = NoRow;
        }

        for (var row = 0; row < columns.Count; row++)
        {
            rowOf[columns[row].Id] = row;
        }

        (flows, reflections) = (packed, flows.Rows == packed.Rows ? flows : new AlignedMatrix(packed.Rows, width));
        reflections.All[..(columns.Count * width)].Clear();
    }

    /// <summary>The LP columns of one leg, one for each departure.</summary>
    /// <param name="Leave">The offset in <see cref="NodeRows"/> at which the first departure leaves its origin.</param>
    /// <param name="Enter">The offset at which it enters its destination.</param>
    /// <param name="Weight">Its coefficient in its two rows of <see cref="AggregateRows"/>, or zero if it is in none.</param>
    private record struct Column(int Id, int Departures, int Leave, int Enter, int FirstRow, int SecondRow, float Weight, float Value, float Step)
    {
        /// <summary>The offset of its flows.</summary>
        public int Row;

        /// <summary>The range of departures that is iterated, in whole vectors. It begins empty.</summary>
        public int Start = int.MaxValue, End;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Cover(int time) => (Start, End) = (Math.Min(Start, time), Math.Max(End, time + Vector<float>.Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector<float> ValueAt(ref float duals) =>
            new(Value + Weight * (Unsafe.Add(ref duals, FirstRow) + Unsafe.Add(ref duals, SecondRow)));
    }
}
