using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Rules on all trucks together: fleet sizes, site capacities and demand. Each returns one message per violation. Legs that had begun at a
/// replan may pass a limit, as when it has been lowered since. That is no violation, as long as no other leg adds to them.
/// </summary>
internal static class DayRules
{
    public static IEnumerable<string> FleetSize(ResolvedDay day) =>
        from tour in day.Tours
        group tour by tour[0].Fleet into fleet
        let working = fleet.Key.Trucks - ReplanRules.BrokenAtDepot(day, fleet.Key)
        where fleet.Count() > working
        select $"fleet {fleet.Key.Id} uses {fleet.Count()} trucks and has {working}";

    public static IEnumerable<string> OpenHours(ResolvedDay day) =>
        from visit in day.Visits
        where visit.To.OpenHours.Count > 0 && !visit.HasBegun
        let arrival = day.Facts.IntervalAt(visit.Order.Arrive)
        from step in ServiceSteps(day, visit).Where(step => !day.Facts.IsOpen(visit.To, day.Facts.TimeAt(arrival + step))).Take(1)
        select step == 0
            ? $"{visit} reaches {visit.To.Id} at {day.Facts.Local(visit.Order.Arrive):HH:mm}, outside its open hours"
            : $"{visit} is still being served at {visit.To.Id} at {day.Facts.Local(day.Facts.TimeAt(arrival + step)):HH:mm}, outside its open hours";

    public static IEnumerable<string> BayLimit(ResolvedDay day) =>
        from visit in day.Visits
        from step in ServiceSteps(day, visit)
        group visit by (visit.To.Id, Interval: Math.Floor(day.Facts.IntervalAt(visit.Order.Arrive)) + step) into trucks
        let site = trucks.First().To
        where trucks.Count() > site.TrucksPerInterval && !AllBegun(trucks)
        select $"{site.Id} {(day.Facts.ServiceIntervals(site) == 1 ? "gets" : "holds")} {trucks.Count()} trucks " +
            $"at {day.Facts.Local(day.Facts.TimeAt(trucks.Key.Interval)):HH:mm} and serves {site.TrucksPerInterval}";

    public static IEnumerable<string> IntakeLimit(ResolvedDay day) =>
        from load in day.Loads
        where load.To.Kind == SiteKind.Facility
        group load by load.To into intake
        let received = intake.Sum(load => load.Tonnes)
        where received > intake.Key.DailyLimit + ScenarioFacts.Tolerance && !AllBegun(intake)
        select $"{intake.Key.Id} receives {received:0.###} t, over its limit of {intake.Key.DailyLimit} t";

    public static IEnumerable<string> StockLimit(ResolvedDay day) =>
        from load in day.Loads
        where load.From.Kind == SiteKind.Facility
        group load by load.Material into stock
        let sent = stock.Sum(load => load.Tonnes)
        let allowed = day.Facts.StockAllowance(stock.Key)
        where sent > allowed + ScenarioFacts.Tolerance && !AllBegun(stock)
        select $"{sent:0.###} t of {stock.Key} leave facilities, and backfill needs only {allowed:0.###} t from them";

    public static IEnumerable<string> DemandMet(ResolvedDay day) =>
        Shortfalls(day).Select(row => $"{row.Site} is {row.Tonnes:0.###} t short of its demand for {row.Material}");

    public static IEnumerable<string> SurplusLimit(ResolvedDay day) =>
        from moved in TonnesMoved(day)
        let most = day.Facts.MaxTonnes(moved.Row)
        where moved.Tonnes > most + ScenarioFacts.Tolerance && !moved.HasAllBegun
        select $"{moved.Row.Site} moves {moved.Tonnes:0.###} t of {moved.Row.Material}, over the {most:0.###} t allowed";

    public static IEnumerable<Shortfall> Shortfalls(ResolvedDay day) =>
        from moved in TonnesMoved(day)
        where moved.Tonnes < moved.Row.Tonnes - ScenarioFacts.Tolerance
        select new Shortfall(moved.Row.Site, moved.Row.Material, Math.Round(moved.Row.Tonnes - moved.Tonnes, 6));

    /// <summary>The intervals in which the visit holds a bay, counted from its arrival.</summary>
    private static IEnumerable<int> ServiceSteps(ResolvedDay day, Drive visit) => Enumerable.Range(0, day.Facts.ServiceIntervals(visit.To));

    private static bool AllBegun(IEnumerable<Drive> drives) => drives.All(drive => drive.HasBegun);

    private static IEnumerable<(Demand Row, double Tonnes, bool HasAllBegun)> TonnesMoved(ResolvedDay day)
    {
        var loads = day.Loads
            .SelectMany(load => new[] { (Site: load.From.Id, Load: load), (Site: load.To.Id, Load: load) })
            .ToLookup(end => (end.Site, end.Load.Material), end => end.Load);
        return from row in day.Facts.Scenario.Demand
               let own = loads[(row.Site, row.Material)]
               select (row, own.Sum(load => load.Tonnes), AllBegun(own));
    }
}
