using CwPipeline.Core.Disruptions;
using CwPipeline.Nights.Drivers;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>One truck on the live board.</summary>
/// <param name="MustAccept">Whether its driver has still to accept these orders. A broken truck's driver need not.</param>
/// <param name="MinutesLate">Null if that is not known: its driver has reported nothing, or it has no next task.</param>
/// <param name="Last">The furthest stop that was marked, and when.</param>
/// <param name="Next">The task after that, and when it should be done.</param>
/// <param name="BrokeDownAt">By the replan that took it in, or else by its driver.</param>
/// <param name="NeedsReplan">Whether these orders lack a breakdown or a turning away that its driver reported, or contradict its marks.</param>
internal sealed record LiveTruck(
    string Truck, string? Driver, bool MustAccept, int? MinutesLate, LiveStop? Last, LiveStop? Next, int LoadsDone, int Loads,
    DateTimeOffset? BrokeDownAt, bool NeedsReplan)
{
    public bool IsLate => MinutesLate > ProgressEstimator.Tolerance.TotalMinutes;

    public string? Phone { get; init; }

    /// <summary>Whether its driver has reported a breakdown that these orders lack.</summary>
    public bool ReportsBreakdown { get; init; }

    public DateTimeOffset? DeclinedAt { get; init; }

    /// <summary>Where and when its driver was turned away, until the orders answer that.</summary>
    public LiveStop? TurnedAway { get; init; }

    /// <summary>The stop for which its driver has reported being late, and when the driver expects to be done there.</summary>
    public LiveStop? Expected { get; init; }

    public bool MarksDisagree { get; init; }

    public string? StrandedAt { get; init; }

    /// <summary>The material that a broken truck still has on board.</summary>
    public string? Holds { get; init; }

    public static LiveTruck Of(TruckDay truck, ReportedTruck reported, DispatchSchedule schedule, DateTimeOffset now)
    {
        var (day, last, open) = (schedule.Day, reported.Log.LastMark, reported.Open);
        var brokeDownAt = truck.BrokeDownAt ?? StampOf(open.Breakdown);
        var (next, delay, minutesLate) = ((LiveStop?)null, brokeDownAt is null ? reported.Delay : null, (int?)null);
        if (brokeDownAt is null && reported.Next is { } task)
        {
            // A truck that left its last stop late, or whose driver says so, is late before its next task is overdue.
            var lateStart = last is not null && last.Task!.Leg < task.Leg ? last.At - LegOf(task).Depart : TimeSpan.Zero;
            var announced = delay is null ? TimeSpan.Zero : delay.ExpectedAt!.Value - Due(delay.Task!);
            next = new LiveStop(task.Kind, task.Site, Due(task));
            minutesLate = reported.Log.HasReported ? (int)new[] { now - next.At, lateStart, announced, TimeSpan.Zero }.Max().TotalMinutes : null;
        }

        return new LiveTruck(
            truck.Truck, truck.Driver, MustAccept: !reported.IsAccepted && brokeDownAt is null, minutesLate, StopOf(last), next,
            reported.Loads.Count(load => load.State == LoadState.Delivered), reported.Loads.Count, brokeDownAt, open.NeedsReplan)
        {
            Phone = truck.Phone,
            ReportsBreakdown = open.Breakdown is not null,
            DeclinedAt = StampOf(open.Decline),
            TurnedAway = StopOf(open.TurnedAway),
            Expected = StopOf(delay),
            MarksDisagree = open.MarksDisagree,
            StrandedAt = truck.StrandedAt,
            Holds = truck.Holds,
        };

        TruckLeg LegOf(StopTask stop) => truck.Legs.First(each => each.Leg == stop.Leg);

        DateTimeOffset Due(StopTask stop) => LegOf(stop) is var leg && leg.GoesHome
            ? leg.Arrive
            : leg.ServiceEnds ?? day.Local(leg.Arrive.AddMinutes(day.Scenario.Settings.IntervalMinutes));

        DateTimeOffset? StampOf(DriverReport? report) => report is null ? null : day.Local(report.At);

        LiveStop? StopOf(DriverReport? report) =>
            report?.Task is { } stop ? new LiveStop(stop.Kind, stop.Site, day.Local(report.ExpectedAt ?? report.At)) : null;
    }
}

internal sealed record LiveStop(ReportKind Kind, string Site, DateTimeOffset At);
