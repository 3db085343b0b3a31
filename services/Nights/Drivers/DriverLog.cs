using System.Security.Cryptography;
using System.Text.Json;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Nights.Drivers;

/// <summary>One truck's reports of a day, read against one revision of its orders. Reports that were undone do not count.</summary>
internal sealed class DriverLog
{
    private readonly List<DriverReport> standing = [];

    /// <param name="reports">In the order in which they arrived.</param>
    public DriverLog(string truck, IEnumerable<Order> orders, IEnumerable<DriverReport> reports)
    {
        foreach (var report in reports)
        {
            if (report.Kind != ReportKind.Undo)
            {
                standing.Add(report);
            }
            else if (standing.Find(earlier => earlier.Id == report.Undoes) is { } mistake)
            {
                // Two phones may share a link, and both have made the same mark.
                standing.RemoveAll(other => other.Kind == mistake.Kind && mistake.Task?.IsSameAs(other.Task) != false);
            }
        }

        (Truck, Tour) = (truck, [.. orders.OrderBy(order => order.Leg)]);
        Tasks = [.. StopTask.Of(Tour)];
    }

    public string Truck { get; }

    public IReadOnlyList<Order> Tour { get; }

    public IReadOnlyList<StopTask> Tasks { get; }

    /// <summary>A hash of these orders. A driver accepts it and not a revision, so only a replan that changes them asks again.</summary>
    public string Digest => Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(
        Tour.Select(order => new object?[] { order.From, order.To, order.Depart.UtcTicks, order.Arrive.UtcTicks, order.Material, order.Tonnes }))));

    public bool HasReported => standing.Count > 0;

    /// <summary>The last acceptance, which may be of other orders.</summary>
    public DriverReport? Acceptance => standing.FindLast(report => report.Kind == ReportKind.Accept);

    public bool IsAccepted => Acceptance is { } accepted && accepted.Digest == Digest;

    public DriverReport? Breakdown => standing.Find(report => report.Kind == ReportKind.Breakdown);

    /// <summary>The loads that were dropped, each once. One that these orders no longer hold was moved all the same.</summary>
    public IEnumerable<Order> Delivered => standing.Where(report => report.Kind == ReportKind.Drop).Select(report => report.Task!.Load!)
        .DistinctBy(load => (load.Leg, load.To));

    /// <summary>The mark that is furthest along these orders. A driver may skip one, or make up for it later.</summary>
    public DriverReport? LastMark => standing
        .Where(report => report.Task is { } task && Tour.Any(order => order.Leg == task.Leg && order.To == task.Site))
        .MaxBy(report => (report.Task!.Leg, report.Kind != ReportKind.Drop));

    /// <summary>The first task after <see cref="LastMark"/>. Null once the day is done.</summary>
    public StopTask? NextTask => LastMark?.Task is { } last
        ? Tasks.FirstOrDefault(task => task.Leg > last.Leg || (task.Leg == last.Leg && task.Kind == ReportKind.Load && last.Kind != task.Kind))
        : Tasks.ElementAtOrDefault(0);

    public DriverPosition Position => new(
        Truck,
        LastMark is { Task: { } task } mark ? new MarkedStop(task.Leg, mark.At, task.Kind == ReportKind.Load && Tasks.Any(task.IsSameAs)) : null,
        Breakdown is not null);

    /// <summary>A log for each truck that has orders or reports.</summary>
    public static List<DriverLog> Of(Plan plan, IEnumerable<DriverReport> reports)
    {
        var (tours, own) = (plan.Orders.ToLookup(order => order.Truck), reports.ToLookup(report => report.Truck));
        return
            [.. tours.Select(tour => tour.Key).Union(own.Select(truck => truck.Key)).Select(truck => new DriverLog(truck, tours[truck], own[truck]))];
    }

    public DriverReport? MarkOf(StopTask task) => standing.Find(report => task.IsSameAs(report.Task));
}
