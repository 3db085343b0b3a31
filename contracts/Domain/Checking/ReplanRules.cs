using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using static CwPipeline.Domain.Scenarios.SiteKind;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// The extra rules for a replanned day, and its exemptions from the ordinary rules. They have no effect on other days. A leg that had begun
/// was judged by the revision that ordered it, so nothing that is learnt later makes it wrong.
/// </summary>
internal static class ReplanRules
{
    /// <summary>Legs that had begun must stay as they were. No other may depart before the replan, or before a late truck is ready.</summary>
    public static IEnumerable<string> BegunLegs(ResolvedDay day)
    {
        if (day.Facts.Scenario.Replan is not { } replan)
        {
            return [];
        }

        var history = day.Facts.History;
        var tooSoon =
            from drive in day.ToLeave
            let ready = history.ReadyAt(drive.Order.Truck)
            where drive.Order.Depart < replan.At || drive.Order.Depart < ready
            select drive.Order.Depart < replan.At
                ? $"{drive} is new, and leaves before the replan at {day.Facts.Local(replan.At):HH:mm}"
                : $"{drive} leaves before its late truck is ready, at {day.Facts.Local(ready!.Value):HH:mm}";

        // A truck that can go nowhere with its load has no leg from then on.
        var lost = day.Tours.Where(tour => !tour[^1].HasBegun && !tour.Exists(drive => drive.IsRedirected))
            .Select(tour => history.TurnedAway.GetValueOrDefault(tour[0].Order.Truck)).OfType<Order>();
        return history.Begun.Except(day.Plan.Orders).Concat(lost).Select(order => $"{order.Truck} leg {order.Leg} had begun, and is changed or gone")
            .Concat(tooSoon);
    }

    public static IEnumerable<string> Breakdown(ResolvedDay day) =>
        from drive in day.ToLeave
        where day.Facts.Scenario.Replan is { } replan
            && day.Facts.History.IsBrokenAt(drive.Order.Truck, drive.Order.Depart > replan.At ? drive.Order.Depart : replan.At)
        select $"{drive} leaves after its truck has broken down";

    /// <summary>
    /// No truck may be sent to a site that is closed during any of its service, load at a closed one, or drive on to unload at one.
    /// </summary>
    public static IEnumerable<string> Closure(ResolvedDay day)
    {
        var sent =
            from visit in day.Visits.Where(visit => !visit.HasBegun)
            from closure in day.Facts.Closures[visit.To.Id].Where(closure =>
                (closure.From - visit.Order.Arrive).TotalMinutes < day.Facts.ServiceMinutes(visit.To) && !(visit.Order.Arrive >= closure.Until))
                    .Take(1)
            let closed = closure.From > visit.Order.Arrive ? closure.From : visit.Order.Arrive
            select $"{visit} is sent to {visit.To.Id}, which is closed at {day.Facts.Local(closed):HH:mm}";
        var underWay =
            from load in day.Loads
            where day.Facts.Scenario.Replan is { DivertsLoads: true } replan && load.HasBegun && load.Order.Arrive >= replan.At
                && !day.Facts.History.HasProgress(load.Order.Truck)
                && day.Facts.Closures[load.To.Id].Any(closure => closure.HoldsAt(load.Order.Arrive))
            select $"{load} is sent to {load.To.Id}, which is closed at {day.Facts.Local(load.Order.Arrive):HH:mm}";
        var loaded =
            from step in day.Connections
            where step.After is { IsLoaded: true, HasLeft: false } && FindsClosed(day.Facts, step.Before, step.After)
            select $"{step.After} loads at {step.Before.To.Id}, which is closed at {day.Facts.Local(step.Before.Order.Arrive):HH:mm}";
        return sent.Concat(underWay).Concat(loaded);
    }

    public static IEnumerable<string> Pin(ResolvedDay day)
    {
        if (day.Facts.Scenario.Replan is not { } replan)
        {
            return [];
        }

        var (before, after) = (replan.Earlier.Orders.ToLookup(order => order.Truck), day.Plan.Orders.ToLookup(order => order.Truck));
        return from pin in replan.Disruptions
               where pin.Kind == DisruptionKind.Pin && !before[pin.Subject].ToHashSet().SetEquals(after[pin.Subject])
               select $"{pin.Subject} is pinned, and its orders have changed";
    }

    /// <summary>
    /// Whether the truck gets no load and no charge at the end of this drive: it was turned away, or the site is closed when it arrives and
    /// that was known before it left again.
    /// </summary>
    public static bool FindsClosed(ScenarioFacts facts, Drive drive, Drive? next) => (!drive.IsLoaded && drive.Gates.Contains(drive.To.Id))
        || (facts.Closures.Count > 0 && facts.Closures[drive.To.Id].Any(closure =>
            closure.HoldsAt(drive.Order.Arrive) && (next is null || !facts.History.HadLeft(next.Order, closure.PlannedAt))));

    /// <summary>
    /// Whether this is a truck's first move after a replan, empty from a site that may have no load or no charge for it: from production
    /// to other production, the depot or a charger, or from one charger to another. So may a load that no site can take go home.
    /// </summary>
    public static bool IsDiversion(ResolvedDay day, Drive drive) => drive.IsRedirected
        ? drive.To.Kind == Depot
        : (drive.From.Kind, drive.To.Kind) is (Production, Production or Depot or Charger) or (Charger, Charger) && IsFirstMove(day, drive);

    /// <summary>
    /// Whether this is on a truck's way home straight after a replan, directly or by way of one charger. It may then run past the shift.
    /// </summary>
    public static bool IsRecall(ResolvedDay day, Drive drive) => drive.To.Kind switch
    {
        Depot => drive.IsRedirected || IsFirstMove(day, drive) || (day.Previous(drive) is { To.Kind: Charger } before && IsFirstMove(day, before)),
        Charger => IsFirstMove(day, drive) && day.Next(drive) is { To.Kind: Depot },
        _ => false,
    };

    /// <summary>
    /// Whether a truck may end its day away from the depot: it broke down, or it has no new leg and the direct way home is shut to it by
    /// a missing road, its battery or a ban.
    /// </summary>
    public static bool MayStayOut(ScenarioFacts facts, List<Drive> tour)
    {
        var last = tour[^1];
        return facts.History.IsBroken(last.Order.Truck) || (last.HasBegun && facts.History.TurnedAway.ContainsKey(last.Order.Truck))
            || (last.HasLeft
                && (facts.RoadBetween(last.To.Id, last.Fleet.Depot) is not { } home || RunsFlat(home) || MeetsABan(home)));

        bool RunsFlat(Road home) => BatteryRule.HasBattery(tour[0].Fleet)
            && BatteryRule.Charges(facts, tour).Last().AfterService - home.Km * last.Fleet.KwhPerKmEmpty < BatteryRule.LeastCharge(facts, last.Fleet);

        bool MeetsABan(Road home)
        {
            var (step, depot) = (facts.Settings.IntervalMinutes, facts.Sites[last.Fleet.Depot]);
            var ready = Math.Max(0, (long)facts.MinuteAt(last.Order.Arrive) + facts.ServiceMinutes(last.To));
            for (var depart = ready; depart <= Math.Max(ready, facts.Settings.Horizon() * step); depart += step)
            {
                var arrive = depart + (double)facts.Travel.At(home, depart).Intervals * step;
                if (facts.Bans.Against(last.Fleet, last.To, depot, depart, arrive) is not null)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>The fleet's trucks that broke down before they had left the depot.</summary>
    public static int BrokenAtDepot(ResolvedDay day, Fleet fleet) =>
        (day.Facts.Scenario.Replan?.Disruptions ?? []).Where(change => change.Kind == DisruptionKind.Breakdown && change.Fleet == fleet.Id)
            .Select(change => change.Subject).Except(day.Tours.Select(tour => tour[0].Order.Truck)).Count();

    private static bool IsFirstMove(ResolvedDay day, Drive drive) => !drive.HasLeft && day.Previous(drive) is { HasLeft: true };
}
