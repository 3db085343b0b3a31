using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Drivers;

/// <summary>What a truck's driver has reported and its orders do not yet answer. Each needs a dispatcher.</summary>
internal sealed record OpenReports(DriverReport? Breakdown, DriverReport? Decline, DriverReport? TurnedAway, bool MarksDisagree)
{
    public static OpenReports None { get; } = new(null, null, null, MarksDisagree: false);

    public bool NeedsReplan => Breakdown is not null || TurnedAway is not null || MarksDisagree;

    /// <param name="log">Read against the same orders.</param>
    public static OpenReports Of(DriverLog log, NightOrders orders)
    {
        if (!log.HasEverReported)
        {
            return None;
        }

        var check = new MarkCheck(log, orders);
        return check.IsBroken
            ? None with { MarksDisagree = check.Disagrees() }
            : new OpenReports(log.Breakdown, log.Decline, TurnedAwayOf(log, orders.Day.Replan), check.Disagrees());
    }

    /// <summary>
    /// A replan may answer a turning away and keep the stop: an empty truck gets no load there, and a loaded one comes back later. It can
    /// then be turned away again, and that report names the new arrival.
    /// </summary>
    public static DriverReport? TurnedAwayOf(DriverLog log, Replan? replan) => log.TurnedAway is not { Task: { } task } report ? null
        : replan?.Progress.Any(entry => (entry.Truck, entry.LastLeg, entry.TurnedAwayFrom) == (log.Truck, task.Leg, task.Site)) != true
            || (task.Kind == ReportKind.Drop && log.Tour.Contains(task.Load)) ? report
        : null;
}
