using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using static CwPipeline.Domain.Scenarios.SiteKind;

namespace CwPipeline.Domain.Checking;

/// <summary>The extra rules for a replanned day, and its exemptions from the ordinary rules. They have no effect on other days.</summary>
internal static class ReplanRules
{
    /// <summary>Legs that had begun must stay as they were. No other may depart before the replan, or before a late truck is ready.</summary>
    public static IEnumerable<string> BegunLegs(ResolvedDay day)
    {
        if (day.Facts.Scenario.Replan is not { } replan)
        {
            return [];
        }

        var begun = replan.Earlier.Orders.Where(order => HasBegun(day.Facts, order) && !FollowsBreakdown(day.Facts, order)).ToList();
        var tooSoon =
            from order in day.Plan.Orders.Except(begun)
            let ready = CurrentProgress(day.Facts, order.Truck)?.ReadyAt
            where order.Depart < replan.At || order.Depart < ready
            select order.Depart < replan.At
                ? $"{order.Truck} leg {order.Leg} is new, and leaves before the replan at {day.Facts.Local(replan.At):HH:mm}"
                : $"{order.Truck} leg {order.Leg} leaves before its late truck is ready, at {day.Facts.Local(ready!.Value):HH:mm}";
        return begun.Except(day.Plan.Orders).Select(order => $"{order.Truck} leg {order.Leg} had begun, and is changed or gone").Concat(tooSoon);
    }

    /// <summary>Whether the leg had begun at the last replan: by its truck's progress if that is known, and otherwise by the clock.</summary>
    public static bool HasBegun(ScenarioFacts facts, Order order) =>
        CurrentProgress(facts, order.Truck) is { } progress ? order.Leg <= progress.LastLeg : order.Depart < facts.Scenario.Replan?.At;

    /// <summary>Whether some replan found that the leg had begun ahead of its time. It was then not driven in the hours that it names.</summary>
    public static bool LeftEarly(ScenarioFacts facts, Order order) =>
        facts.Progress[order.Truck].Any(progress => order.Leg <= progress.LastLeg && order.Depart >= progress.PlannedAt);

    public static IEnumerable<string> Breakdown(ResolvedDay day) =>
        from drive in day.Drives
        where FollowsBreakdown(day.Facts, drive.Order)
        select $"{drive} leaves after its truck has broken down";

    /// <summary>
    /// No truck may be sent to a site that is closed during any of its service, or load at a closed one. One that was already on its way
    /// may still unload.
    /// </summary>
    public static IEnumerable<string> Closure(ResolvedDay day)
    {
        var sent =
            from visit in day.Visits
            from closure in day.Facts.Closures[visit.To.Id].Where(closure => !HadLeft(day.Facts, visit.Order, closure.PlannedAt)
                && (closure.From - visit.Order.Arrive).TotalMinutes < day.Facts.ServiceMinutes(visit.To)
                && !(visit.Order.Arrive >= closure.Until)).Take(1)
            let closed = closure.From > visit.Order.Arrive ? closure.From : visit.Order.Arrive
            select $"{visit} is sent to {visit.To.Id}, which is closed at {day.Facts.Local(closed):HH:mm}";
        var loaded =
            from step in day.Connections
            where step.After.IsLoaded && FindsClosed(day.Facts, step.Before, step.After)
            select $"{step.After} loads at {step.Before.To.Id}, which is closed at {day.Facts.Local(step.Before.Order.Arrive):HH:mm}";
        return sent.Concat(loaded);
    }

    /// <summary>
    /// Whether the truck gets no load and no charge at the end of this drive: the site is closed when it arrives, and that was known
    /// before it left again.
    /// </summary>
    public static bool FindsClosed(ScenarioFacts facts, Drive drive, Drive? next) => facts.Closures.Count > 0
        && facts.Closures[drive.To.Id].Any(closure =>
            closure.Closes(drive.To.Id, drive.Order.Arrive) && (next is null || !HadLeft(facts, next.Order, closure.PlannedAt)));

    /// <summary>
    /// Whether this is a truck's first move after a replan, empty from a site that may have no load or no charge for it: from production
    /// to other production, the depot or a charger, or from one charger to another.
    /// </summary>
    public static bool IsDiversion(ResolvedDay day, Drive drive) =>
        (drive.From.Kind, drive.To.Kind) is (Production, Production or Depot or Charger) or (Charger, Charger) && FollowsAReplan(day, drive);

    /// <summary>
    /// Whether this is on a truck's way home straight after a replan, directly or by way of one charger. It may then run past the shift.
    /// </summary>
    public static bool IsRecall(ResolvedDay day, Drive drive) => drive.To.Kind switch
    {
        Depot => FollowsAReplan(day, drive) || (day.Previous(drive) is { To.Kind: Charger } before && FollowsAReplan(day, before)),

        // A later replan may have stopped the truck at the charger, or sent it on to another.
        Charger => FollowsAReplan(day, drive) && (day.Next(drive) is not { } next || IsRecall(day, next)),
        _ => false,
    };

    /// <summary>
    /// Whether a truck may end its day away from the depot: it broke down, or it has no new leg and the direct way home is shut to it by
    /// a missing road, its battery or a ban.
    /// </summary>
    public static bool MayStayOut(ScenarioFacts facts, List<Drive> tour)
    {
        var last = tour[^1];
        return facts.Breakdowns.ContainsKey(last.Order.Truck)
            || (HasBegun(facts, last.Order)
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

    private static TruckProgress? CurrentProgress(ScenarioFacts facts, string truck) =>
        facts.Progress[truck].LastOrDefault(progress => progress.PlannedAt == facts.Scenario.Replan?.At);

    private static bool HadLeft(ScenarioFacts facts, Order order, DateTimeOffset time) =>
        order.Depart < time || facts.Progress[order.Truck].Any(progress => progress.PlannedAt <= time && order.Leg <= progress.LastLeg);

    private static bool FollowsBreakdown(ScenarioFacts facts, Order order) => facts.Breakdowns.TryGetValue(order.Truck, out var since)
        && (CurrentProgress(facts, order.Truck) is { } progress ? order.Leg > progress.LastLeg : order.Depart >= since);

    private static bool FollowsAReplan(ResolvedDay day, Drive drive) =>
        day.Facts.Scenario.Replan is { } replan
        && day.Previous(drive) is { } before
        && (day.Facts.Progress[drive.Order.Truck].Any(progress => progress.LastLeg == before.Order.Leg)
            || replan.Disruptions.Select(change => change.PlannedAt).Concat(replan.Progress.Select(progress => progress.PlannedAt))
                .Any(time => before.Order.Depart < time && time <= drive.Order.Depart));
}
