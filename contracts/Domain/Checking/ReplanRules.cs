using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>The extra rules for a replanned day, and its exemptions from the ordinary rules. They have no effect on other days.</summary>
internal static class ReplanRules
{
    /// <summary>Legs that departed before the replan must stay as they were, and no new leg may depart before it.</summary>
    public static IEnumerable<string> BegunLegs(ResolvedDay day)
    {
        if (day.Facts.Scenario.Replan is not { } replan)
        {
            return [];
        }

        var begun = replan.Earlier.Orders.Where(order => order.Depart < replan.At && !IsBroken(day, order.Truck, order.Depart)).ToList();
        return begun.Except(day.Plan.Orders).Select(order => $"{order.Truck} leg {order.Leg} had begun, and is changed or gone")
            .Concat(day.Plan.Orders.Where(order => order.Depart < replan.At).Except(begun)
                .Select(order => $"{order.Truck} leg {order.Leg} is new, and leaves before the replan at {day.Facts.Local(replan.At):HH:mm}"));
    }

    public static IEnumerable<string> Breakdown(ResolvedDay day) =>
        from drive in day.Drives
        where IsBroken(day, drive.Order.Truck, drive.Order.Depart)
        select $"{drive} leaves after its truck has broken down";

    /// <summary>No truck may be sent to a closed site or load there. One that was already on its way may still unload.</summary>
    public static IEnumerable<string> Closure(ResolvedDay day)
    {
        var (closures, service) = (day.Facts.Closures, TimeSpan.FromMinutes(day.Facts.Settings.IntervalMinutes));
        var sent =
            from visit in day.Visits
            where closures[visit.To.Id].Any(closure =>
                visit.Order.Depart >= closure.PlannedAt && visit.Order.Arrive + service > closure.From && !(visit.Order.Arrive >= closure.Until))
            select $"{visit} is sent to {visit.To.Id}, which is closed at {day.Facts.Local(visit.Order.Arrive):HH:mm}";
        var loaded =
            from step in day.Connections
            let arrival = step.Before.Order.Arrive
            where step.After.IsLoaded && closures[step.After.From.Id].Any(closure =>
                step.After.Order.Depart >= closure.PlannedAt && arrival >= closure.From && !(arrival >= closure.Until))
            select $"{step.After} loads at {step.After.From.Id}, which is closed at {day.Facts.Local(arrival):HH:mm}";
        return sent.Concat(loaded);
    }

    /// <summary>
    /// Whether this is a truck's first move after a replan, empty from a production site to another or to the depot. That is allowed
    /// because the site may have no load left for it.
    /// </summary>
    public static bool IsDiversion(ResolvedDay day, Drive drive) =>
        drive is { From.Kind: SiteKind.Production, To.Kind: SiteKind.Production or SiteKind.Depot } && FollowsAReplan(day, drive);

    /// <summary>Whether this is a truck's first move after a replan, straight to the depot. It may then arrive after the shift ends.</summary>
    public static bool IsRecall(ResolvedDay day, Drive drive) => drive.To.Kind == SiteKind.Depot && FollowsAReplan(day, drive);

    /// <summary>
    /// Whether a truck may end its day away from the depot: it broke down, or at the replan it was at a site with no road to the depot.
    /// </summary>
    public static bool MayStayOut(ResolvedDay day, Drive last) =>
        day.Facts.Breakdowns.ContainsKey(last.Order.Truck)
        || (last.Order.Depart < day.Facts.Scenario.Replan?.At && day.Facts.RoadBetween(last.To.Id, last.Fleet.Depot) is null);

    /// <summary>The fleet's trucks that broke down before they had left the depot.</summary>
    public static int BrokenAtDepot(ResolvedDay day, Fleet fleet) =>
        (day.Facts.Scenario.Replan?.Disruptions ?? []).Where(change => change.Kind == DisruptionKind.Breakdown && change.Fleet == fleet.Id)
            .Select(change => change.Subject).Except(day.Tours.Select(tour => tour[0].Order.Truck)).Count();

    private static bool IsBroken(ResolvedDay day, string truck, DateTimeOffset time) =>
        day.Facts.Breakdowns.TryGetValue(truck, out var since) && time >= since;

    private static bool FollowsAReplan(ResolvedDay day, Drive drive) =>
        day.Facts.Scenario.Replan is { } replan
        && day.Connections.FirstOrDefault(step => step.After == drive).Before is { } before
        && replan.Disruptions.Select(change => change.PlannedAt).Any(time => before.Order.Depart < time && time <= drive.Order.Depart);
}
