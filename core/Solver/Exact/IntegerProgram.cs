using System.Numerics;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>The whole time-space model as a sparse integer program to maximise: a column for each arc and each wait.</summary>
internal sealed class IntegerProgram
{
    /// <summary>Beyond this, an engine needs many gigabytes just to load the model.</summary>
    public const int MaxArcs = 3_000_000;

    private readonly CarrierModel model;
    private readonly PartialPlan emptyPlan;
    private readonly Dictionary<(char Kind, int Index, int Time), int> rowAt = [];

    // The arc of each column. For a waiting arc, Leg holds ~node (the bitwise complement), which is negative.
    private readonly List<Arc> arcs = [];

    /// <param name="quotas">The model's own, or looser ones.</param>
    public IntegerProgram(CarrierModel model, IReadOnlyList<Quota> quotas)
    {
        if (model.Network.Arcs() is > MaxArcs and var count)
        {
            throw new BadInputException($"the model has {count:N0} arcs, over the limit of {MaxArcs:N0} for an exact engine or an export");
        }

        (this.model, emptyPlan) = (model, new PartialPlan(model, []));

        // Tonnage is in units of the payloads' greatest common divisor, so each quota's bounds can be tightened to integers.
        var unit = model.Network.Fleets.Where(fleet => fleet.Trucks > 0).Select(fleet => fleet.PayloadKg).DefaultIfEmpty(1)
            .Aggregate((a, b) => (long)BigInteger.GreatestCommonDivisor(a, b));
        Rows.AddRange(quotas.Select((quota, at) => new Row($"tonnage_{at + 1}", (quota.Unmet + unit - 1) / unit, quota.Most / unit)));
        for (var leg = 0; leg < model.Links.Length; leg++)
        {
            for (var time = model.Network.Legs[leg].FirstDeparture; time <= model.Links[leg].LastDeparture; time++)
            {
                AddDrive(leg, time, unit);
            }
        }

        foreach (var node in model.Links.Where(link => model.Network.AllowsWaiting && !link.LeavesDepot).Select(link => link.From).Distinct())
        {
            for (var time = 0; time < model.Horizon; time++)
            {
                AddColumn(
                    new Arc(~node, time), 0, emptyPlan.MaxTrucks[node / model.SiteCount],
                    [(BalanceRow(node, time), 1), (BalanceRow(node, time + 1), -1)]);
            }
        }
    }

    public List<Row> Rows { get; } = [];

    /// <summary>By column: what one truck adds to the objective.</summary>
    public List<double> Values { get; } = [];

    /// <summary>By column. Every variable is an integer from zero to this.</summary>
    public List<double> UpperBounds { get; } = [];

    /// <summary>The matrix in compressed sparse column form: where each column's entries begin, followed by their total count.</summary>
    public List<int> ColumnStarts { get; } = [0];

    public List<int> EntryRows { get; } = [];

    public List<double> Entries { get; } = [];

    /// <summary>A column's name for export. It uses 1-based positions in the scenario's tables, since users' names may hold any character.</summary>
    public string NameOf(int column)
    {
        var (index, time) = arcs[column];
        return model.Network.Legs.ElementAtOrDefault(index) is { } leg
            ? $"drive_f{leg.Fleet + 1}_s{leg.From + 1}_s{leg.To + 1}_m{leg.Material + 1}_t{time}"
            : $"wait_f{~index / model.SiteCount + 1}_s{~index % model.SiteCount + 1}_t{time}";
    }

    /// <summary>Each column's value in a plan.</summary>
    public double[] ValuesOf(IEnumerable<Tour> tours)
    {
        var counts = tours.SelectMany(tour => tour.Arcs.Concat(
            from step in tour.Arcs.Zip(tour.Arcs.Skip(1))
            let link = model.Links[step.First.Leg]
            from time in Enumerable.Range(step.First.Departure + link.Lead, step.Second.Departure - step.First.Departure - link.Lead)
            select new Arc(~link.To, time))).CountBy(arc => arc).ToDictionary();
        return [.. arcs.Select(arc => (double)counts.GetValueOrDefault(arc))];
    }

    /// <summary>
    /// Decomposes an integer flow into tours. Each truck takes the earliest unused departure from where it is,
    /// which leaves the later departures for trucks that arrive later.
    /// </summary>
    public PartialPlan PlanOf(double[] values)
    {
        var drives = arcs.Zip(values).Where(column => column.First.Leg >= 0).SelectMany(
            column => Enumerable.Repeat(column.First, (int)Math.Round(column.Second)))
            .OrderBy(arc => arc.Departure).GroupBy(arc => model.Links[arc.Leg].From).ToDictionary(node => node.Key, node => node.ToList());
        var tours = drives.Values.SelectMany(node => node).Where(arc => model.Links[arc.Leg].LeavesDepot).ToList().ConvertAll(first =>
        {
            List<Arc> tour = [first];
            for (var link = model.Links[first.Leg]; !link.GoesHome; link = model.Links[tour[^1].Leg])
            {
                var freeAt = tour[^1].Departure + link.Lead;
                tour.Add(drives[link.To].First(arc => arc.Departure >= freeAt));
                drives[link.To].Remove(tour[^1]);
            }

            return new Tour(model.Links[first.Leg].Fleet, [.. tour]);
        });
        return new PartialPlan(model, tours.Where(tour => tour.Arcs.Any(arc => model.Links[arc.Leg].IsLoaded)));
    }

    private void AddDrive(int leg, int time, long unit)
    {
        var link = model.Links[leg];
        var (freeAt, trucks) = (time + link.Lead, emptyPlan.MaxTrucks[link.Fleet]);
        var bays = link.GoesHome ? trucks : emptyPlan.Bays(link.ToSite, freeAt);
        List<(int, double)> entries =
        [
            (link.LeavesDepot ? RowAt(('f', link.Fleet, 0), () => new Row($"fleet_f{link.Fleet + 1}", 0, trucks)) : BalanceRow(link.From, time), 1),
        ];
        if (!link.GoesHome)
        {
            entries.Add((BalanceRow(link.To, freeAt), -1));
            entries.Add((RowAt(('b', link.ToSite, freeAt), () => new Row($"bays_s{link.ToSite + 1}_t{freeAt - 1}", 0, bays)), 1));
        }

        entries.AddRange(new[] { link.FromQuota, link.ToQuota }.Where(quota => quota != Network.None)
            .Select(quota => (quota, (double)(link.PayloadKg / unit))));
        AddColumn(new Arc(leg, time), model.Values[leg], Math.Min(trucks, bays), entries);
    }

    private void AddColumn(Arc arc, double value, int upperBound, List<(int Row, double Entry)> entries)
    {
        arcs.Add(arc);
        Values.Add(value);
        UpperBounds.Add(upperBound);
        EntryRows.AddRange(entries.Select(entry => entry.Row));
        Entries.AddRange(entries.Select(entry => entry.Entry));
        ColumnStarts.Add(Entries.Count);
    }

    private int BalanceRow(int node, int time) =>
        RowAt(('n', node, time), () => new Row($"balance_f{node / model.SiteCount + 1}_s{node % model.SiteCount + 1}_t{time}", 0, 0));

    private int RowAt((char, int, int) key, Func<Row> create)
    {
        if (rowAt.TryAdd(key, Rows.Count))
        {
            Rows.Add(create());
        }

        return rowAt[key];
    }

    public sealed record Row(string Name, double Lower, double Upper);
}
