using CwPipeline.Core.Networks;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Disruptions;

/// <summary>
/// Works out how far each truck has really got at a replan, by dead reckoning from the last stop that its driver marked. Silence is no
/// evidence of delay, since a phone may have no signal: after that stop, a sound truck is taken to have driven on at the planned pace.
/// </summary>
/// <param name="issued">The orders in force.</param>
/// <param name="replan">The new replan, with all of its disruptions, and with the progress that earlier replans found.</param>
internal sealed class ProgressEstimator(IssuedOrders issued, Replan replan)
{
    /// <summary>A truck that is behind by no more than this is on time, so that an ordinary day's noise changes nobody's orders.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(15);

    private readonly Scenario day = issued.Day;
    private readonly LegPricer pricer = new(issued.Day);
    private readonly Dictionary<string, Site> sites = issued.Day.Sites.ToDictionary(site => site.Id);
    private readonly ILookup<string, TruckProgress> history = replan.Progress.ToLookup(entry => entry.Truck);
    private readonly ILookup<(DisruptionKind, string), Disruption> disruptions = replan.Disruptions.ToLookup(change => (change.Kind, change.Subject));

    private IReadOnlyDictionary<string, TruckLog> Logs => field ??= TruckLog.Of(day, issued.Roads, issued.Orders);

    /// <returns>The new replan's <see cref="Replan.Progress"/>. It has new entries only for trucks that the clock would misplace.</returns>
    public List<TruckProgress> Estimate(IEnumerable<DriverPosition> positions)
    {
        var reports = positions.ToDictionary(position => position.Truck);
        var entries = history.ToDictionary(truck => truck.Key, truck => truck.ToList());
        foreach (var tour in replan.Earlier.Orders.OrderBy(order => order.Leg).GroupBy(order => order.Truck).Select(tour => tour.ToList()))
        {
            var (truck, report) = (tour[0].Truck, reports.GetValueOrDefault(tour[0].Truck));
            var breakdown = disruptions[(DisruptionKind.Breakdown, truck)].FirstOrDefault(change => change.From <= replan.At);
            var found = breakdown is null ? OfSound(tour, report) : OfBroken(tour, report, breakdown);

            // Earlier entries must not vouch for legs that are now taken back, since new legs get their numbers.
            var known = history[truck].Select(entry => entry.LastLeg > found.LastLeg ? new(truck, entry.PlannedAt, found.LastLeg) : entry).ToList();
            found = found with { Holds = found.Holds ?? known.LastOrDefault(entry => entry.LastLeg == found.LastLeg)?.Holds ?? Stuck(tour, found) };
            var isNews = found != Progress(tour, DueBy(tour, breakdown?.From ?? replan.At))
                || known.Exists(entry => entry.PlannedAt >= replan.At)
                || tour.Exists(order => order.Leg == report?.LastStop?.Leg && order.Arrive >= replan.At);
            entries[truck] = isNews ? [.. known.Where(entry => entry != found), found] : known;
        }

        return
        [
            .. entries.OrderBy(truck => truck.Key, StringComparer.Ordinal).SelectMany(truck => truck.Value)
                .Select(entry => entry.PlannedAt > replan.At ? entry with { PlannedAt = replan.At } : entry).OrderBy(entry => entry.PlannedAt),
        ];
    }

    /// <summary>When the truck has been served at the end of the leg, if it keeps to its orders.</summary>
    public DateTimeOffset ServedAt(Order order) => order.Arrive.AddMinutes(day.Settings.IntervalMinutes
        * (sites.TryGetValue(order.To, out var site) ? pricer.ServiceIntervals(site) : 1));

    private static int DueBy(List<Order> tour, DateTimeOffset time) => tour.Count(order => order.Depart < time);

    private static int UpTo(List<Order> tour, int? leg) => tour.Count(order => order.Leg <= leg);

    private static DateTimeOffset Later(DateTimeOffset first, DateTimeOffset second) => first > second ? first : second;

    private TruckProgress Progress(List<Order> tour, int begun, DateTimeOffset? lateUntil = null) =>
        new(tour[0].Truck, replan.At, begun == 0 ? tour[0].Leg - 1 : tour[begun - 1].Leg)
        {
            ReadyAt = lateUntil is { } time ? OnGrid(time) : null,
            IsLate = lateUntil is not null,
        };

    /// <summary>The load of a truck that the last replan could send nowhere from the gate that turned it away.</summary>
    private string? Stuck(List<Order> tour, TruckProgress found) =>
        found.LastLeg == tour[^1].Leg && history[found.Truck].LastOrDefault() is { TurnedAwayFrom: not null } last && last.LastLeg > found.LastLeg
            ? day.Replan!.Earlier.Orders.FirstOrDefault(order => (order.Truck, order.Leg) == (found.Truck, last.LastLeg))?.Material
            : null;

    /// <summary>A broken truck did nothing after the last stop that was marked. A load that it had not unloaded is still on board.</summary>
    private TruckProgress OfBroken(List<Order> tour, DriverPosition? report, Disruption breakdown)
    {
        if (report?.LastStop is { } stop)
        {
            var marked = UpTo(tour, stop.Leg);
            return Progress(tour, marked) with { Holds = stop.IsLoad ? tour.ElementAtOrDefault(marked)?.Material : null };
        }

        var begun = ByClock(tour, report, breakdown.From);
        var refused = FirstTurnedAway(tour, report, Progress(tour, begun)) is { } entry ? UpTo(tour, entry.LastLeg) : (int?)null;
        return tour[..(refused ?? begun)] is [.., { Tonnes: > 0 } last] driven
            && (refused is not null || breakdown.From < ServedAt(last) || (breakdown.IsUndelivered && IsNew(breakdown)))
            ? Progress(tour, driven.Count - 1) with { Holds = last.Material }
            : Progress(tour, refused ?? begun);
    }

    private TruckProgress OfSound(List<Order> tour, DriverPosition? report)
    {
        var expected = tour.Exists(order => order.Leg == report?.Expected?.Leg && order.Depart < replan.At) ? report!.Expected : null;
        var found = (expected ?? report?.LastStop) is { } stop ? FromStop(tour, stop) : Progress(tour, ByClock(tour, report, replan.At));

        // What an earlier replan knew of a delay still holds, until the driver marks that stop.
        if (found.ReadyAt is null && found.LastLeg != report?.LastStop?.Leg
            && history[found.Truck].LastOrDefault(entry => entry.LastLeg == found.LastLeg) is { ReadyAt: { } ready, TurnedAwayFrom: null } earlier
            && ready > replan.At)
        {
            found = found with { ReadyAt = ready, IsLate = earlier.IsLate };
        }

        found = Slowed(tour, found, report);
        return FirstTurnedAway(tour, report, found) ?? found;
    }

    /// <summary>With no mark, the clock decides. What an earlier replan knew still holds, unless the driver has taken the marks back.</summary>
    private int ByClock(List<Order> tour, DriverPosition? report, DateTimeOffset time) => Math.Max(
        DueBy(tour, time),
        report is null ? UpTo(tour, history[tour[0].Truck].LastOrDefault(entry => entry.PlannedAt <= replan.At)?.LastLeg) : 0);

    private TruckProgress FromStop(List<Order> tour, MarkedStop stop)
    {
        var (marked, due) = (UpTo(tour, stop.Leg), DueBy(tour, replan.At));

        // A loaded truck drives off, unless its orders too have it waiting there. In that case the replan can still redirect it.
        var mayWait = !stop.IsLoad || (marked == due && tour[marked - 1].Arrive < replan.At);
        var (begun, ready) = (marked, stop.At);
        for (; begun < tour.Count && (Leaves(tour, begun, ready) < replan.At || (begun == marked && !mayWait)); begun++)
        {
            ready = ServedAt(tour[begun]) + (Leaves(tour, begun, ready) - tour[begun].Depart);
        }

        if (ready <= ServedAt(tour[begun - 1]) + Tolerance || sites.GetValueOrDefault(tour[begun - 1].To)?.Kind == SiteKind.Depot)
        {
            return Progress(tour, Math.Max(begun, due));
        }

        // A wait in its orders can absorb the delay. The truck then keeps them, but can take no new work sooner.
        return begun == tour.Count || Leaves(tour, begun, ready) > tour[begun].Depart + Tolerance ? Progress(tour, begun, ready)
            : begun < due ? Progress(tour, due)
            : Progress(tour, begun, ready < tour[begun].Depart ? ready : tour[begun].Depart);
    }

    /// <summary>When a truck that is ready then starts its next leg. A wait absorbs a delay, but the driver takes each break in full.</summary>
    private DateTimeOffset Leaves(List<Order> tour, int next, DateTimeOffset ready)
    {
        var (before, planned) = (tour[next - 1], tour[next].Depart);
        var rest = day.Settings.Breaks.Count == 0 || ready <= ServedAt(before) ? TimeSpan.Zero
            : (Logs.GetValueOrDefault(before.Truck)?.Breaks ?? []).Where(taken => taken.AfterLeg == before.Leg)
                .Select(taken => taken.Until - Later(taken.From, ServedAt(before))).Append(TimeSpan.Zero).Max();
        return Later(planned, ready + rest);
    }

    /// <summary>A new slowdown holds up the trucks that are on the road, for the rest of their leg.</summary>
    private TruckProgress Slowed(List<Order> tour, TruckProgress found, DriverPosition? report)
    {
        var factor = disruptions[(DisruptionKind.Slowdown, "")].Where(slow => slow.HoldsAt(replan.At) && IsNew(slow)).Max(slow => slow.Factor);
        if (factor is null || found.LastLeg == report?.LastStop?.Leg || tour.Find(order => order.Leg == found.LastLeg) is not { } leg
            || sites.GetValueOrDefault(leg.To)?.Kind == SiteKind.Depot || ArrivalOf(leg, found) <= replan.At)
        {
            return found;
        }

        var ready = (found.ReadyAt ?? ServedAt(leg)) + (ArrivalOf(leg, found) - replan.At) * (factor.Value - 1);
        return found with { ReadyAt = OnGrid(ready), IsLate = true };
    }

    /// <summary>The truck at the first begun stop that has not served it, or will not: by its driver's word, or since the site is closed.</summary>
    private TruckProgress? FirstTurnedAway(List<Order> tour, DriverPosition? report, TruckProgress found)
    {
        if (report?.TurnedAway is { } told && tour.Find(order => order.Leg == told.Leg) is { } refused)
        {
            return AtGate(refused, replan.At);
        }

        var begun = UpTo(tour, found.LastLeg);
        for (var index = UpTo(tour, report?.LastStop?.Leg); index < begun; index++)
        {
            var (order, isLast) = (tour[index], index == begun - 1);
            var arrival = isLast ? ArrivalOf(order, found) : order.Arrive;
            if (disruptions[(DisruptionKind.Closure, order.To)].Any(closure => closure.HoldsAt(arrival) && (IsNew(closure) || arrival >= replan.At))
                && (order.Tonnes > 0 || (!isLast && tour[index + 1].Tonnes > 0)))
            {
                return AtGate(order, Later(arrival, replan.At));
            }
        }

        return null;

        TruckProgress AtGate(Order order, DateTimeOffset time) =>
            new(order.Truck, replan.At, order.Leg) { ReadyAt = OnGrid(time), TurnedAwayFrom = order.To };
    }

    private DateTimeOffset ArrivalOf(Order order, TruckProgress found) =>
        found.ReadyAt is { } ready ? Later(order.Arrive, ready - (ServedAt(order) - order.Arrive)) : order.Arrive;

    private bool IsNew(Disruption change) => day.Replan?.Disruptions.Any(change.IsSameFact) != true;

    /// <summary>The first departure from then on. A truck that is ready only after the shift is recalled at its end.</summary>
    private DateTimeOffset OnGrid(DateTimeOffset time) => day.ShiftStart().AddMinutes(day.Settings.IntervalMinutes
        * Math.Min(day.Settings.Horizon(), Math.Ceiling((time - day.ShiftStart()).TotalMinutes / day.Settings.IntervalMinutes)));
}
