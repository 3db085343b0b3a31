using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Drivers;

/// <summary>Finds whether a truck's marks contradict its orders: they came too late for a replan, or were undone after it.</summary>
internal sealed class MarkCheck(DriverLog log, NightOrders orders)
{
    private readonly Replan? replan = orders.Day.Replan;
    private readonly List<TruckProgress> history = [.. (orders.Day.Replan?.Progress ?? []).Where(entry => entry.Truck == log.Truck)];

    private readonly DateTimeOffset? brokeDownAt = orders.Day.Replan?.Disruptions
        .Where(change => change.Kind == DisruptionKind.Breakdown && change.Subject == log.Truck).Min(change => (DateTimeOffset?)change.From);

    /// <summary>Whether the orders have the truck broken down.</summary>
    public bool IsBroken => brokeDownAt is not null;

    /// <summary>One carrier's replan reads no other's marks.</summary>
    private bool WasRead => replan is not null && (replan.Carrier is null
        || orders.Day.Fleets.Any(fleet => fleet.Carrier == replan.Carrier && fleet.Id == log.Tour.ElementAtOrDefault(0)?.Fleet));

    private TruckProgress? Current => history.FindLast(entry => entry.PlannedAt == replan?.At);

    public bool Disagrees() => HasStrayMark() || log.UndoneMarks.Any(undone => RestsOn(undone.Mark, undone.Undo));

    /// <summary>Whether the orders hold what was marked as done.</summary>
    public bool IsOrdered(StopTask marked) => log.Tasks.Any(task => task.IsSameAs(marked) && task.Load?.Material == marked.Load?.Material)
        || (log.Tour.Any(order => (order.Leg, order.To) == (marked.Leg, marked.Site))
            && (marked.Kind == ReportKind.Stop || (marked.Kind == ReportKind.Load && StaysOnBoard(marked))));

    private bool HasStrayMark()
    {
        var marks = log.Marks.Where(mark => mark.Kind != ReportKind.Stop).Reverse().ToList();
        var (furthest, known) = (marks.MaxBy(mark => mark.Task!.Rank()), KnownProgress());

        // Once the driver has gone on and a replan has taken that as done, no replan can put an older mark right.
        return marks.Where(mark => mark == furthest || !(mark.Task!.Leg < known?.LastLeg))
            .Any(mark => !IsOrdered(mark.Task!) || (mark.At < known?.PlannedAt && mark.Task!.Leg > known.LastLeg));
    }

    /// <summary>Where the last replan that looked at the truck took it to be.</summary>
    private TruckProgress? KnownProgress() => !WasRead
        ? history.LastOrDefault()
        : Current ?? new TruckProgress(log.Truck, replan!.At, log.Tour.LastOrDefault(order => order.Depart < replan.At)?.Leg ?? 0);

    /// <summary>Orders show no load that the truck cannot deliver, because it broke down or no tip would take it.</summary>
    private bool StaysOnBoard(StopTask load) => (IsBroken && log.Tour[^1].Leg == load.Leg)
        || history.Exists(entry => entry.LastLeg == load.Leg && entry.Holds is not null)
        || history.Exists(entry => entry.LastLeg == load.Leg + 1 && entry.TurnedAwayFrom is not null
            && log.Tour.Any(order => order.Leg == entry.LastLeg && order.To != entry.TurnedAwayFrom));

    /// <summary>Whether the orders still place the truck by a mark that was undone.</summary>
    private bool RestsOn(DriverReport mark, DriverReport undo)
    {
        var (task, last) = (mark.Task!, log.LastMark?.Task);
        if (!task.IsAfter(last) || log.Tour.FirstOrDefault(order => (order.Leg, order.To) == (task.Leg, task.Site)) is not { } leg)
        {
            return false;
        }

        var wasStanding = WasRead && mark.ReceivedAt <= orders.StartedAt && orders.StartedAt < undo.ReceivedAt;

        // A later replan may have copied the position. Only a mark puts a truck ahead of the clock, and a loaded one by one more leg.
        var explained = (last?.Leg ?? 0) + (last?.Kind == ReportKind.Load && !IsBroken ? 1 : 0);
        var isAheadOfClock = leg.Leg > explained && leg.Leg <= Current?.LastLeg && leg.Depart >= (brokeDownAt ?? replan!.At);
        return isAheadOfClock || (wasStanding && (IsBroken || Current is not null));
    }
}
