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

    /// <summary>The number of SIMD vectors updated in one iteration.</summary>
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
        var sum = default(NativeVector);
        foreach (var vector in MemoryMarshal.Cast<float, NativeVector>(Row(leg)))
        {
            sum += vector;
        }

        return sum.Sum;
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

        for (nint cell = 0; cell < columns.Count * width; cell += NativeVector.Count)
        {
            At<NativeVector>(ref flows.Origin, cell) = NativeVector.Broadcast(share) * At<NativeVector>(ref that.flows.Origin, cell);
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
                first, second, weight, (float)model.Values[leg], 1 / (primalWeight * sum)));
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
    public void Step<T>(Halpern halpern, NodeRows nodes, AggregateRows aggregates)
        where T : struct, IFloatVector<T>
    {
        if (model.Network.HasRoadRules)
        {
            Step<T, Masked>(halpern, nodes, aggregates);
        }
        else
        {
            Step<T, Unmasked>(halpern, nodes, aggregates);
        }
    }

    /// <summary>Trucks by departure from the first of the leg's window. Empty if the leg is not in the working set.</summary>
    private Span<float> Row(int id) => rowOf[id] == NoRow ? [] : flows[rowOf[id]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Cell(int id, int offset) => Row(id) is var row && (uint)offset < (uint)row.Length ? row[offset] : 0;

    /// <summary>A window seldom fills its last vector. <see cref="Masked"/> forbids the rest; otherwise the JIT drops that test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<T, TWindows>(Halpern halpern, NodeRows nodes, AggregateRows aggregates)
        where T : struct, IFloatVector<T>
        where TWindows : struct
    {
        ref var mask = ref masks.Origin;
        ref float anchor = ref flows.Origin, reflection = ref reflections.Origin;
        ref float duals = ref nodes.Duals.Origin, activity = ref nodes.Activity.Origin;
        var (aggregateDuals, aggregateActivity, isLast) = (aggregates.Duals, aggregates.Activity, halpern.IsLast);
        var (blend, zero) = (T.Broadcast(halpern.PreviousWeight), default(T));
        var movement = zero;
        nint row = 0;
        foreach (ref readonly var column in CollectionsMarshal.AsSpan(columns))
        {
            var value = T.Broadcast(column.Value + column.Weight * (aggregateDuals[column.FirstRow] + aggregateDuals[column.SecondRow]));
            var (step, sum) = (T.Broadcast(column.Step), zero);
            for (nint cell = row, end = row + column.Departures, leave = column.Leave, enter = column.Enter; cell < end; cell += T.Count)
            {
                var start = At<T>(ref anchor, cell);
                var current = T.MultiplyAdd(blend, At<T>(ref reflection, cell) - start, start);
                var reducedCost = value + At<T>(ref duals, leave) + At<T>(ref duals, enter);
                if (typeof(TWindows) == typeof(Masked))
                {
                    reducedCost += At<T>(ref mask, width - (end - cell));
                }

                var stepped = T.AtLeastZero(T.MultiplyAdd(step, reducedCost, current));
                var reflected = At<T>(ref reflection, cell) = stepped + stepped - current;
                At<T>(ref activity, leave) += reflected;
                At<T>(ref activity, enter) += reflected;
                sum += reflected;
                if (isLast)
                {
                    At<T>(ref anchor, cell) = stepped;
                    movement += (stepped - start) * (stepped - start) * T.Broadcast(1 / column.Step);
                }

                leave += T.Count;
                enter += T.Count;
            }

            if (column.FirstRow != aggregates.DummyRow)
            {
                var total = column.Weight * sum.Sum;
                aggregateActivity[column.FirstRow] += total;
                aggregateActivity[column.SecondRow] += total;
            }

            row += width;
        }

        Movement = movement.Sum;
    }

    /// <summary>Reorders the flows to match the new columns, so that an iteration reads memory sequentially.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Repack()
    {
        var packed = reflections.Rows >= columns.Count ? reflections : new AlignedMatrix(columns.Count * 3 / 2, width);
        Size = 0;
        for (var row = 0; row < columns.Count; row++)
        {
            packed[row].Clear();
            Row(columns[row].Id).CopyTo(packed[row]);
            Size += (columns[row].Departures + Lanes - 1) / Lanes;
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
    }

    /// <summary>The LP columns of one leg, one for each departure.</summary>
    /// <param name="Leave">The offset in <see cref="NodeRows"/> at which the first departure leaves its origin.</param>
    /// <param name="Enter">The offset at which it enters its destination.</param>
    /// <param name="Weight">Its coefficient in its two rows of <see cref="AggregateRows"/>.</param>
    private readonly record struct Column(
        int Id, int Departures, int Leave, int Enter, int FirstRow, int SecondRow, float Weight, float Value, float Step);

    private struct Masked;

    private struct Unmasked;
}
