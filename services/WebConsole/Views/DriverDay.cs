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
    public int Revision { get; init; }

    /// <summary>The revision that last changed this truck's orders, so that sheets of earlier ones are void. Null if none has.</summary>
    public int? ChangedInRevision { get; init; }

    /// <summary>The driver's refusal of these orders.</summary>
    public Tap? Decline { get; init; }

    /// <summary>The driver's report of being turned away, until the orders answer it or a later stop is marked.</summary>
    public StopTap? TurnedAway { get; init; }

    /// <summary>The driver's report of being late, until that stop is marked.</summary>
    public StopTap? Late { get; init; }

    /// <param name="map">The configured <see cref="ConsoleOptions.Navigation"/>.</param>
    public static DriverDay Of(
        Guid run, Revision revision, DispatchSchedule schedule, string truck, List<DriverReport> reports, string? map, DateTimeOffset now)
    {
        var (day, scenario) = (schedule.Day, schedule.Day.Scenario);
        var log = new DriverLog(truck, day.Dispatch.Plan.Orders.Where(order => order.Truck == truck), reports);
        var orders = schedule.Trucks.FirstOrDefault(each => each.Truck == truck);
        var visited = (orders?.Legs ?? []).SelectMany(leg => new[] { leg.From, leg.To, leg.TurnedAwayFrom }).ToHashSet();
        return new DriverDay(
            scenario.Date, truck, run, scenario.Settings.TimeZone, day.Local(now), day.Local(DriverReportService.MarksOpenAt(scenario)),
            day.Local(DriverReportService.LinksExpireAt(scenario)), orders,
            [
                .. scenario.Sites.Where(site => visited.Contains(site.Id))
                    .Select(site => new DriverSite(site.Id, schedule.Label(site.Id), NavigationLink.To(site, scenario.Settings.TimeZone, map))),
            ],
            [.. log.Tasks.Select(task => new DriverTask(task.Kind, task.Leg, TapOf(log.MarkOf(task))))],
            log.IsAccepted, log.Acceptance is { } accepted && accepted.Digest != log.Digest, TapOf(log.Breakdown))
        {
            Revision = revision.Number,
            ChangedInRevision = revision.ChangedIn.TryGetValue(truck, out var changedIn) ? changedIn : null,
            Decline = TapOf(log.Decline),
            TurnedAway = StopTapOf(OpenReports.TurnedAwayOf(log, scenario.Replan)),
            Late = StopTapOf(log.Delay),
        };

        StopTap? StopTapOf(DriverReport? report) => report is null
            ? null
            : new StopTap(report.Id, day.Local(report.At), report.Task!.Leg, report.ExpectedAt is { } expected ? day.Local(expected) : null);

        Tap? TapOf(DriverReport? report) => report is null ? null : new Tap(report.Id, day.Local(report.At));
    }
}

internal sealed record DriverSite(string Id, string Label, string? NavigationUrl);

/// <param name="Done">Null until the driver marks it.</param>
internal sealed record DriverTask(ReportKind Kind, int Leg, Tap? Done);

/// <param name="Id">The id by which it can be undone.</param>
internal sealed record Tap(string Id, DateTimeOffset At);

/// <summary>A tap about the stop at the end of a leg.</summary>
/// <param name="ExpectedAt">For a delay, when the driver expects to be done there.</param>
internal sealed record StopTap(string Id, DateTimeOffset At, int Leg, DateTimeOffset? ExpectedAt);
