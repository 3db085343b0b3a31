using System.Numerics;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>
/// The whole time-space model as a sparse mixed-integer program to maximise: a column for each arc and each wait. A fleet is one flow,
/// unless it has batteries. Each of its trucks then has a flow of its own, and a continuous column for its charge at each time.
/// </summary>
internal sealed class IntegerProgram
{
    /// <summary>Beyond this, an engine needs many gigabytes just to load the model.</summary>
    public const int MaxArcs = 3_000_000;

    private const int WholeFleet = -1;

    private readonly CarrierModel model;
    private readonly PartialPlan emptyPlan;
    private readonly Dictionary<(char Kind, int Index, int Truck, int Time), int> rowAt = [];
    private readonly List<Column> columns = [];

    /// <param name="quotas">The model's own, or looser ones.</param>
    public IntegerProgram(CarrierModel model, IReadOnlyList<Quota> quotas)
    {
        if (CountArcs(model) is > MaxArcs and var count)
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
            foreach (var truck in FlowsOf(model.Links[leg].Fleet))
            {
                for (var time = model.Network.Legs[leg].FirstDeparture; time <= model.Links[leg].LastDeparture; time++)
                {
                    AddDrive(leg, truck, time, unit);
                }
            }
        }

        foreach (var node in model.Links.Where(link => model.Network.AllowsWaiting && !link.LeavesDepot).Select(link => link.From).Distinct())
        {
            foreach (var truck in FlowsOf(model.FleetOf(node)))
            {
                for (var time = model.WaitWindows[node].First; time <= model.WaitWindows[node].Last; time++)
                {
                    AddColumn(new Column(Kind.Wait, node, truck, time), 0, TrucksIn(model.FleetOf(node), truck),
                        [(BalanceRow(node, truck, time), 1), (BalanceRow(node, truck, time + 1), -1)]);
                }
            }
        }

        foreach (var fleet in model.Links.Select(link => link.Fleet).Distinct().Where(model.HasBattery))
        {
            FlowsOf(fleet).ToList().ForEach(truck => AddCharge(fleet, truck));
        }
    }

    private enum Kind
    {
        Drive,
        Wait,
        Charge,
    }

    public List<Row> Rows { get; } = [];

    /// <summary>By column: what one truck adds to the objective.</summary>
    public List<double> Values { get; } = [];

    /// <summary>By column. Every variable goes from zero to this.</summary>
    public List<double> UpperBounds { get; } = [];

    /// <summary>The matrix in compressed sparse column form: where each column's entries begin, followed by their total count.</summary>
    public List<int> ColumnStarts { get; } = [0];

    public List<int> EntryRows { get; } = [];

    public List<double> Entries { get; } = [];

    /// <summary>The columns for drives and breaks that the program would have.</summary>
    public static long CountArcs(CarrierModel model) => model.Network.Legs.Sum(
        leg => (leg.LastDeparture - leg.FirstDeparture + 1L) * (model.HasBattery(leg.Fleet) ? model.Network.Fleets[leg.Fleet].Trucks : 1));

    public bool IsInteger(int column) => columns[column].Kind != Kind.Charge;

    /// <summary>A column's name for export. It uses 1-based positions in the scenario's tables, since users' names may hold any character.</summary>
    public string NameOf(int column)
    {
        var (kind, index, truck, time) = columns[column];
        return kind switch
        {
            Kind.Charge => $"kwh_{FlowName(index, truck)}_t{time}",
            Kind.Wait => $"wait_{NodeName(index, truck)}_t{time}",
            _ when model.Links[index].IsBreak => $"break_{NodeName(model.Links[index].From, truck)}_t{time}",
            _ => $"drive_{NodeName(model.Links[index].From, truck)}_s{model.Links[index].ToSite + 1}" +
                $"_m{model.Network.Legs[index].Material + 1}_t{time}",
        };
    }

    /// <summary>Each column's value in a plan.</summary>
    public double[] ValuesOf(IEnumerable<Tour> tours)
    {
        var values = tours.GroupBy(tour => tour.Fleet)
            .SelectMany(fleet => fleet.SelectMany((tour, number) => ColumnsOf(tour, model.HasBattery(fleet.Key) ? number : WholeFleet)))
            .AggregateBy(used => used.Column, 0.0, (sum, used) => sum + used.Value).ToDictionary();
        return [.. columns.Select(column => values.GetValueOrDefault(column))];
    }

    /// <summary>
    /// Decomposes an integer flow into tours. Each truck takes the earliest unused departure from where it is,
    /// which leaves the later departures for trucks that arrive later.
    /// </summary>
    public PartialPlan PlanOf(double[] values)
    {
        var drives = columns.Zip(values).Where(column => column.First.Kind == Kind.Drive)
            .SelectMany(column => Enumerable.Repeat(column.First, (int)Math.Round(column.Second))).OrderBy(drive => drive.Time)
            .GroupBy(drive => (model.Links[drive.Index].From, drive.Truck)).ToDictionary(node => node.Key, node => node.ToList());
        var tours = drives.Values.SelectMany(node => node).Where(drive => model.Links[drive.Index].LeavesDepot).ToList().ConvertAll(first =>
        {
            List<Column> tour = [first];
            for (var link = model.Links[first.Index]; !link.GoesHome; link = model.Links[tour[^1].Index])
            {
                var freeAt = tour[^1].Time + link.Lead;
                tour.Add(drives[(link.To, first.Truck)].First(drive => drive.Time >= freeAt));
                drives[(link.To, first.Truck)].Remove(tour[^1]);
            }

            return new Tour(model.Links[first.Index].Fleet, [.. tour.Select(drive => new Arc(drive.Index, drive.Time))]);
        });

        // An engine's tolerance could let a battery fall just short.
        return new PartialPlan(
            model, tours.Where(tour => tour.Arcs.Any(arc => model.Links[arc.Leg].IsLoaded) && new Battery(model, tour.Fleet).Lasts(tour.Arcs)));
    }

    private static string FlowName(int fleet, int truck) => truck == WholeFleet ? $"f{fleet + 1}" : $"f{fleet + 1}_k{truck + 1}";

    private string NodeName(int node, int truck) => $"{FlowName(model.FleetOf(node), truck)}_s{node % model.SiteCount + 1}"
        + (model.Layers > 1 ? $"_b{node % model.NodesPerFleet / model.SiteCount}" : "");

    private IEnumerable<int> FlowsOf(int fleet) => model.HasBattery(fleet) ? Enumerable.Range(0, emptyPlan.MaxTrucks[fleet]) : [WholeFleet];

    private int TrucksIn(int fleet, int truck) => truck == WholeFleet ? emptyPlan.MaxTrucks[fleet] : 1;

    private IEnumerable<(Column Column, double Value)> ColumnsOf(Tour tour, int truck)
    {
        var battery = new Battery(model, tour.Fleet);
        var (charge, freeAt) = (battery.Full, 0);
        foreach (var (leg, departure) in tour.Arcs)
        {
            var link = model.Links[leg];
            for (var time = freeAt; time < departure && !link.LeavesDepot; time++)
            {
                yield return (new Column(Kind.Wait, link.From, truck, time), 1);
            }

            for (var time = freeAt; time < departure + link.Lead && truck != WholeFleet; time++)
            {
                yield return (new Column(Kind.Charge, tour.Fleet, truck, time), time <= departure ? charge : Math.Max(0, charge - link.Kwh));
            }

            yield return (new Column(Kind.Drive, leg, truck, departure), 1);
            (charge, freeAt) = (battery.After(link, charge), departure + link.Lead);
        }
    }

    private void AddDrive(int leg, int truck, int time, long unit)
    {
        var link = model.Links[leg];
        var (freeAt, trucks) = (time + link.Lead, TrucksIn(link.Fleet, truck));
        List<(int, double)> entries =
        [
            (link.LeavesDepot
                ? RowAt(('f', link.Fleet, truck, 0), () => new Row($"fleet_{FlowName(link.Fleet, truck)}", 0, trucks))
                : BalanceRow(link.From, truck, time), 1),
        ];
        if (!link.GoesHome)
        {
            entries.Add((BalanceRow(link.To, truck, freeAt), -1));
        }

        foreach (var end in Enumerable.Range(freeAt - link.Service + 1, link.Service))
        {
            var bays = emptyPlan.Bays(link.ToSite, end);
            entries.Add((RowAt(('b', link.ToSite, WholeFleet, end), () => new Row($"bays_s{link.ToSite + 1}_t{end - 1}", 0, bays)), 1));
            trucks = Math.Min(trucks, bays);
        }

        entries.AddRange(new[] { link.FromQuota, link.ToQuota }.Where(quota => quota != Network.None)
            .Select(quota => (quota, (double)(link.PayloadKg / unit))));
        if (truck != WholeFleet && !link.IsBreak)
        {
            var recharge = Math.Min(model.Network.Sites[link.ToSite].RechargeKwh, model.Network.Fleets[link.Fleet].UsableKwh!.Value);
            entries.AddRange([(ReserveRow(link.Fleet, truck, time), -link.Kwh), (ChargeRow(link.Fleet, truck, time + 1), link.Kwh)]);
            entries.AddRange(recharge > 0 ? [(ChargeRow(link.Fleet, truck, freeAt), -recharge)] : []);
        }

        AddColumn(new Column(Kind.Drive, leg, truck, time), model.Values[leg], trucks, entries);
    }

    /// <summary>
    /// With e the charge above the reserve, which is at most a full battery: e(t) − use(t) ≥ 0, and e(t + 1) ≤ e(t) − use(t) + recharge(t + 1).
    /// A leg's use counts as it leaves, and a charger's energy when its service ends.
    /// </summary>
    private void AddCharge(int fleet, int truck)
    {
        for (var time = 0; time <= model.Horizon; time++)
        {
            List<(int, double)> entries = [(ReserveRow(fleet, truck, time), 1), (ChargeRow(fleet, truck, time + 1), -1)];
            entries.AddRange(time > 0 ? [(ChargeRow(fleet, truck, time), 1)] : []);
            AddColumn(new Column(Kind.Charge, fleet, truck, time), 0, model.Network.Fleets[fleet].UsableKwh!.Value, entries);
        }
    }

    private void AddColumn(Column column, double value, double upperBound, List<(int Row, double Entry)> entries)
    {
        columns.Add(column);
        Values.Add(value);
        UpperBounds.Add(upperBound);
        EntryRows.AddRange(entries.Select(entry => entry.Row));
        Entries.AddRange(entries.Select(entry => entry.Entry));
        ColumnStarts.Add(Entries.Count);
    }

    private int BalanceRow(int node, int truck, int time) =>
        RowAt(('n', node, truck, time), () => new Row($"balance_{NodeName(node, truck)}_t{time}", 0, 0));

    private int ReserveRow(int fleet, int truck, int time) =>
        RowAt(('r', fleet, truck, time), () => new Row($"reserve_{FlowName(fleet, truck)}_t{time}", 0, double.PositiveInfinity));

    private int ChargeRow(int fleet, int truck, int time) =>
        RowAt(('c', fleet, truck, time), () => new Row($"charge_{FlowName(fleet, truck)}_t{time}", double.NegativeInfinity, 0));

    private int RowAt((char, int, int, int) key, Func<Row> create)
    {
        if (rowAt.TryAdd(key, Rows.Count))
        {
            Rows.Add(create());
        }

        return rowAt[key];
    }

    public sealed record Row(string Name, double Lower, double Upper);

    /// <param name="Index">The leg of a drive, the node of a wait, or the fleet of a charge.</param>
    private readonly record struct Column(Kind Kind, int Index, int Truck, int Time);
}
