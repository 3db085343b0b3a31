using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The primal variables of the fleets with a battery. Flows on legs cannot follow one truck's charge, so these fleets have a column for each
/// whole tour, as in Dantzig-Wolfe decomposition. Pricing adds columns between epochs, and those that stay unused are dropped.
/// </summary>
internal sealed class TourColumns(CarrierModel model, BayRows bays, AggregateRows aggregates)
{
    private const float FlowTolerance = 1e-4f;
    private const int MinNewPerFleet = 40;

    /// <summary>An unused column is dropped once it would lose more than pricing's margin, or has been idle for so many epochs.</summary>
    private const int MaxIdleEpochs = 4;

    private readonly List<Column> columns = [];
    private readonly HashSet<long> hashes = [];

    /// <summary>The matrix entries read in one iteration.</summary>
    public int Size { get; private set; }

    /// <summary>Σ (change over the last epoch)² / step size: the squared primal distance, used to adapt the primal weight.</summary>
    public double Movement { get; private set; }

    public double Value => columns.Sum(column => column.Value * column.Flow);

    /// <summary>The tours that carry flow, each with its fractional number of trucks.</summary>
    public IEnumerable<(Tour Tour, double Trucks)> Used =>
        columns.Where(column => column.Flow > 0).Select(column => (column.Entries.Tour, (double)column.Flow));

    /// <summary>Copies the columns of a solution on the same network, with their flows multiplied by <paramref name="share"/>.</summary>
    public void CopyFrom(TourColumns that, float share)
    {
        columns.Clear();
        columns.AddRange(that.columns.Select(column =>
            new Column { Entries = column.Entries, Value = ValueOf(column.Entries.Tour), Flow = share * column.Flow }));
        hashes.Clear();
        hashes.UnionWith(that.hashes);
    }

    /// <summary>Takes a fixed tour's truck off its column, if it has one.</summary>
    public void Remove(Tour tour)
    {
        foreach (ref var column in CollectionsMarshal.AsSpan(columns))
        {
            column.Flow = ReferenceEquals(column.Entries.Tour, tour) ? Math.Max(0, column.Flow - 1) : column.Flow;
        }
    }

    /// <summary>Drops the idle columns, and adds the best tours of the last pricing.</summary>
    public void Update(PartialPlan plan, LongestPaths paths, DualPrices prices)
    {
        RemoveAll(column => column.Flow <= FlowTolerance
            && (column.IdleEpochs >= MaxIdleEpochs || column.ReducedCost < -BatteryPaths.Margin * model.Scale));
        for (var fleet = 0; fleet < model.FleetCount; fleet++)
        {
            var least = prices.Trucks[fleet] - BatteryPaths.Margin * model.Scale;
            var found = plan.MaxTrucks[fleet] > 0 ? paths.Batteries[fleet]?.Found ?? [] : [];
            foreach (var (tour, _) in found.Where(each => each.Value > least).OrderByDescending(each => each.Value)
                .Where(each => hashes.Add(HashOf(each.Tour))).Take(Math.Max(MinNewPerFleet, found.Count * 2 / 3)))
            {
                columns.Add(new Column { Entries = EntriesOf(tour), Value = ValueOf(tour) });
            }
        }
    }

    /// <summary>Drops the tours that no longer fit, sets the step sizes as <see cref="LegFlows"/> does, and adds up the rows' coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginEpoch(PartialPlan plan, float primalWeight)
    {
        RemoveAll(column => !Fits(column.Entries.Tour, plan));
        Size = 0;
        foreach (ref var column in CollectionsMarshal.AsSpan(columns))
        {
            var sum = 0f;
            foreach (var arc in column.Entries.Tour.Arcs)
            {
                bays.AddCoefficients(model.Links[arc.Leg], arc.Departure, arc.Departure);
                sum += model.Links[arc.Leg].Service;
            }

            foreach (var (row, weight) in column.Entries.Rows)
            {
                aggregates.AddCoefficient(row, weight);
                sum += weight;
            }

            (column.Step, column.Reflection) = (1 / (primalWeight * sum), column.Flow);
            Size += column.Entries.BayPorts.Length + column.Entries.Rows.Length;
        }
    }

    /// <summary>The primal step of <see cref="LegFlows.Step"/>, one tour at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Halpern halpern)
    {
        ref float bayDuals = ref bays.Duals.Origin, bayActivity = ref bays.Activity.Origin;
        var (duals, activity, movement) = (aggregates.Duals, aggregates.Activity, 0.0);
        foreach (ref var column in CollectionsMarshal.AsSpan(columns))
        {
            var (ports, rows) = (column.Entries.BayPorts, column.Entries.Rows);
            float forBays = 0, forRows = (float)column.Value;
            foreach (var port in ports)
            {
                forBays += Unsafe.Add(ref bayDuals, port);
            }

            foreach (var (row, weight) in rows)
            {
                forRows += weight * duals[row];
            }

            var current = column.Flow + halpern.PreviousWeight * (column.Reflection - column.Flow);
            var stepped = float.MaxNative(0, current + column.Step * (forBays + forRows));
            var reflected = column.Reflection = stepped + stepped - current;
            if (reflected != 0)
            {
                foreach (var port in ports)
                {
                    Unsafe.Add(ref bayActivity, port) += reflected;
                }

                foreach (var (row, weight) in rows)
                {
                    activity[row] += weight * reflected;
                }
            }

            if (halpern.IsLast)
            {
                movement += (stepped - column.Flow) * (stepped - column.Flow) / column.Step;
                (column.Flow, column.ReducedCost, column.IdleEpochs) =
                    (stepped, forBays + forRows, stepped > FlowTolerance ? 0 : column.IdleEpochs + 1);
            }
        }

        Movement = movement;
    }

    private static long HashOf(Tour tour) =>
        tour.Arcs.Aggregate(0L, (hash, arc) => unchecked((hash * 1_000_003 + arc.Leg) * 1_000_033 + arc.Departure));

    private double ValueOf(Tour tour) => tour.Arcs.Sum(arc => model.Values[arc.Leg]);

    private void RemoveAll(Predicate<Column> isDropped) => columns.RemoveAll(column => isDropped(column) && hashes.Remove(column.Entries.Hash));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fits(Tour tour, PartialPlan plan)
    {
        foreach (var arc in tour.Arcs)
        {
            if (!plan.HasBayFor(model.Links[arc.Leg], arc.Departure) || !plan.HasCapacityFor(model.Links[arc.Leg]))
            {
                return false;
            }
        }

        return plan.MaxTrucks[tour.Fleet] > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Entries EntriesOf(Tour tour)
    {
        List<int> ports = [];
        List<(int Row, float Weight)> rows = [];
        foreach (var arc in tour.Arcs)
        {
            ref readonly var link = ref model.Links[arc.Leg];
            if (link.Service > 0)
            {
                ports.Add(bays.Port(link.ToSite, arc.Departure + link.Lead));
            }

            var (first, second, weight) = aggregates.RowsOf(link);
            foreach (var row in (ReadOnlySpan<int>)[first, second])
            {
                if (rows.FindIndex(entry => entry.Row == row) is >= 0 and var known)
                {
                    rows[known] = (row, rows[known].Weight + weight);
                }
                else if (row != aggregates.DummyRow)
                {
                    rows.Add((row, weight));
                }
            }
        }

        return new Entries(tour, HashOf(tour), [.. ports], [.. rows]);
    }

    /// <summary>A tour's column of the matrix. It does not depend on the objective, so solutions share it.</summary>
    private sealed record Entries(Tour Tour, long Hash, int[] BayPorts, (int Row, float Weight)[] Rows);

    /// <summary>During an epoch, <see cref="Flow"/> is the Halpern anchor.</summary>
    private record struct Column(Entries Entries, double Value, float Flow, float Reflection, float Step, float ReducedCost, int IdleEpochs);
}
