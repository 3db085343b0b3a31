using System.Security.Cryptography;
using System.Text.Json;
using CwPipeline.Core.Disruptions;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Nights.Drivers;

/// <summary>One truck's reports of a day, read against one revision of its orders. Reports that were undone do not count.</summary>
internal sealed class DriverLog
{
    private readonly List<DriverReport> standing = [];
    private readonly List<(DriverReport Mark, DriverReport Undo)> undoneMarks = [];

    /// <param name="reports">In the order in which they arrived.</param>
    public DriverLog(string truck, IEnumerable<Order> orders, IEnumerable<DriverReport> reports)
    {
        foreach (var report in reports.Where(report => report.Kind != ReportKind.Revoke))
        {
            HasEverReported = true;
            if (report.Kind != ReportKind.Undo)
            {
                standing.Add(report);
            }
            else if (standing.Find(earlier => earlier.Id == report.Undoes) is { } mistake)
            {
                // Two phones may share a link, and both have made the same mark.
                var same = standing.FindAll(other => other.Kind == mistake.Kind && mistake.Task?.IsSameAs(other.Task) != false);
                standing.RemoveAll(same.Contains);
                undoneMarks.AddRange(same.Where(other => other.IsMark).Select(mark => (mark, report)));
            }
        }

        (Truck, Tour) = (truck, [.. orders.OrderBy(order => order.Leg)]);
        Tasks = [.. StopTask.Of(Tour)];
        LastMark = Marks.Where(mark => IsOnTour(mark.Task!)).MaxBy(mark => mark.Task!.Rank());
    }

    public string Truck { get; }

    public IReadOnlyList<Order> Tour { get; }

    public IReadOnlyList<StopTask> Tasks { get; }

    /// <summary>A hash of these orders. A driver accepts it and not a revision, so only a replan that changes them asks again.</summary>
    public string Digest => field ??= Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(
        Tour.Select(order => new object?[] { order.From, order.To, order.Depart.UtcTicks, order.Arrive.UtcTicks, order.Material, order.Tonnes }))));

    public bool HasReported => standing.Count > 0;

    /// <summary>Whether the driver has tapped anything, even if all of it was undone.</summary>
    public bool HasEverReported { get; }

    /// <summary>The last acceptance, which may be of other orders.</summary>
    public DriverReport? Acceptance => standing.FindLast(report => report.Kind == ReportKind.Accept);

    public bool IsAccepted => Decline is null && Acceptance is { } accepted && accepted.Digest == Digest;

    /// <summary>The driver's refusal of these very orders, unless they were accepted afterwards.</summary>
    public DriverReport? Decline => standing.FindLast(report => report.Kind is ReportKind.Accept or ReportKind.Decline && report.Digest == Digest)
        is { Kind: ReportKind.Decline } decline ? decline : null;

    public DriverReport? Breakdown => standing.Find(report => report.Kind == ReportKind.Breakdown);

    /// <summary>The latest turning away at a stop of these orders that comes after <see cref="LastMark"/>.</summary>
    public DriverReport? TurnedAway => LatestAhead(ReportKind.TurnedAway);

    /// <summary>The latest report of being late for a stop of these orders that comes after <see cref="LastMark"/>.</summary>
    public DriverReport? Delay => LatestAhead(ReportKind.Late);

    /// <summary>All that stand, whether or not these orders hold their tasks.</summary>
    public IEnumerable<DriverReport> Marks => standing.Where(report => report.IsMark);

    public IReadOnlyList<(DriverReport Mark, DriverReport Undo)> UndoneMarks => undoneMarks;

    /// <summary>The loads that were dropped, each once. One that these orders no longer hold was moved all the same.</summary>
    public IEnumerable<Order> Delivered => standing.Where(report => report.Kind == ReportKind.Drop).Select(report => report.Task!.Load!)
        .DistinctBy(load => (load.Leg, load.To));

    /// <summary>The mark that is furthest along these orders. A driver may skip one, or make up for it later.</summary>
    public DriverReport? LastMark { get; }

    /// <summary>The task of the furthest mark, whether or not these orders hold it. Of two that are as far, the later one's.</summary>
    public StopTask? FurthestTask => Marks.Reverse().MaxBy(mark => mark.Task!.Rank())?.Task;

    /// <summary>The first task after <see cref="LastMark"/>. Null once the day is done.</summary>
    public StopTask? NextTask => LastMark?.Task is { } last
        ? Tasks.FirstOrDefault(task => task.Leg > last.Leg || (task.Leg == last.Leg && task.Kind == ReportKind.Load && last.Kind != task.Kind))
        : Tasks.ElementAtOrDefault(0);

    public DriverPosition Position => new(Truck, StopOf(LastMark))
    {
        TurnedAway = StopOf(TurnedAway),
        Expected = StopOf(Delay),
    };

    /// <summary>A log for each truck that has orders or reports.</summary>
    public static List<DriverLog> Of(Plan plan, IEnumerable<DriverReport> reports)
    {
        var (tours, own) = (plan.Orders.ToLookup(order => order.Truck), reports.ToLookup(report => report.Truck));
        return
            [.. tours.Select(tour => tour.Key).Union(own.Select(truck => truck.Key)).Select(truck => new DriverLog(truck, tours[truck], own[truck]))];
    }

    /// <summary>A replan that takes a load back leaves a plain stop where it was loaded. The load's mark then stands for that stop.</summary>
    public DriverReport? MarkOf(StopTask task) => Marks.FirstOrDefault(mark => task.IsSameAs(mark.Task))
        ?? (task.Kind == ReportKind.Stop ? Marks.FirstOrDefault(mark => (task with { Kind = ReportKind.Load }).IsSameAs(mark.Task)) : null);

    private bool IsOnTour(StopTask task) => Tour.Any(order => order.Leg == task.Leg && order.To == task.Site);

    private DriverReport? LatestAhead(ReportKind kind) =>
        standing.FindLast(report => report.Kind == kind && IsOnTour(report.Task!) && !(report.Task!.Leg <= LastMark?.Task!.Leg));

    private MarkedStop? StopOf(DriverReport? report) => report?.Task is { } task
        ? new MarkedStop(task.Leg, report.ExpectedAt ?? report.At, task.Kind == ReportKind.Load && Tasks.Any(task.IsSameAs))
        : null;
}
