using CwPipeline.Core.Replanning;
using CwPipeline.Nights.Drivers;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>One truck on the live board.</summary>
/// <param name="MustAccept">Whether its driver has still to accept these orders. A broken truck's driver need not.</param>
/// <param name="MinutesLate">Null if that is not known: its driver has reported nothing, or it has no next task.</param>
/// <param name="Last">The furthest stop that was marked, and when.</param>
/// <param name="Next">The task after that, and when it should be done.</param>
/// <param name="BrokeDownAt">By the replan that took it in, or else by its driver.</param>
/// <param name="NeedsReplan">Whether its driver has reported a breakdown that these orders lack.</param>
internal sealed record LiveTruck(
    string Truck, string? Driver, bool MustAccept, int? MinutesLate, LiveStop? Last, LiveStop? Next, int LoadsDone, int Loads,
    DateTimeOffset? BrokeDownAt, bool NeedsReplan)
{
    public bool IsLate => MinutesLate > ProgressEstimator.Tolerance.TotalMinutes;

    public static LiveTruck Of(TruckDay truck, DriverLog log, DispatchSchedule schedule, DateTimeOffset now)
    {
        var (day, last) = (schedule.Day, log.LastMark);
        var brokeDownAt = truck.BrokeDownAt ?? (log.Breakdown is { } report ? day.Local(report.At) : null);
        var (next, minutesLate) = ((LiveStop?)null, (int?)null);
        if (brokeDownAt is null && log.NextTask is { } task)
        {
            var leg = truck.Legs.First(each => each.Leg == task.Leg);
            var due = leg.GoesHome ? leg.Arrive : leg.ServiceEnds ?? day.Local(leg.Arrive.AddMinutes(day.Scenario.Settings.IntervalMinutes));

            // A truck that left its last stop late is late already, before its next task is overdue.
            var lateStart = last is not null && last.Task!.Leg < task.Leg ? last.At - leg.Depart : TimeSpan.Zero;
            next = new LiveStop(task.Kind, task.Site, due);
            minutesLate = log.HasReported ? (int)new[] { now - due, lateStart, TimeSpan.Zero }.Max().TotalMinutes : null;
        }

        return new LiveTruck(
            truck.Truck, truck.Driver, MustAccept: !log.IsAccepted && brokeDownAt is null, minutesLate,
            last is null ? null : new LiveStop(last.Kind, last.Task!.Site, day.Local(last.At)), next,
            log.Delivered.Count(), truck.Legs.Count(leg => leg.Tonnes > 0), brokeDownAt, truck.BrokeDownAt is null && brokeDownAt is not null);
    }
}

internal sealed record LiveStop(ReportKind Kind, string Site, DateTimeOffset At);
