using CwPipeline.Nights.Drivers;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>All that a driver's link shows: one truck's orders, the sites on its way, and its own reports. Times are local.</summary>
/// <param name="Now">The server's time, by which a phone corrects its own.</param>
/// <param name="MarksOpenAt">From when a stop can be marked.</param>
/// <param name="Orders">Null if the orders in force do not mention the truck.</param>
/// <param name="HasAcceptedOthers">Whether the driver accepted orders that have changed since.</param>
/// <param name="Breakdown">The driver's own report. <see cref="TruckDay.BrokeDownAt"/> says whether a replan has taken it in.</param>
internal sealed record DriverDay(
    DateOnly Date, string Truck, Guid RunId, string TimeZone, DateTimeOffset Now, DateTimeOffset MarksOpenAt, DateTimeOffset ExpiresAt,
    TruckDay? Orders, IReadOnlyList<DriverSite> Sites, IReadOnlyList<DriverTask> Tasks, bool IsAccepted, bool HasAcceptedOthers, Tap? Breakdown)
{
    /// <param name="map">The configured <see cref="ConsoleOptions.Navigation"/>.</param>
    public static DriverDay Of(Guid run, DispatchSchedule schedule, string truck, List<DriverReport> reports, string? map, DateTimeOffset now)
    {
        var (day, scenario) = (schedule.Day, schedule.Day.Scenario);
        var log = new DriverLog(truck, day.Dispatch.Plan.Orders.Where(order => order.Truck == truck), reports);
        var visited = log.Tour.SelectMany(order => new[] { order.From, order.To }).ToHashSet();
        return new DriverDay(
            scenario.Date, truck, run, scenario.Settings.TimeZone, day.Local(now), day.Local(DriverReportService.MarksOpenAt(scenario)),
            day.Local(DriverReportService.LinksExpireAt(scenario)), schedule.Trucks.FirstOrDefault(each => each.Truck == truck),
            [
                .. scenario.Sites.Where(site => visited.Contains(site.Id))
                    .Select(site => new DriverSite(site.Id, schedule.Label(site.Id), NavigationLink.To(site, scenario.Settings.TimeZone, map))),
            ],
            [.. log.Tasks.Select(task => new DriverTask(task.Kind, task.Leg, TapOf(log.MarkOf(task))))],
            log.IsAccepted, log is { IsAccepted: false, Acceptance: not null }, TapOf(log.Breakdown));

        Tap? TapOf(DriverReport? report) => report is null ? null : new Tap(report.Id, day.Local(report.At));
    }
}

internal sealed record DriverSite(string Id, string Label, string? NavigationUrl);

/// <param name="Done">Null until the driver marks it.</param>
internal sealed record DriverTask(ReportKind Kind, int Leg, Tap? Done);

/// <param name="Id">The id by which it can be undone.</param>
internal sealed record Tap(string Id, DateTimeOffset At);
