using CwPipeline.Domain.Scenarios;
using static CwPipeline.Domain.Scenarios.SiteKind;

namespace CwPipeline.Domain.Checking;

/// <summary>Rules that can be checked on one leg alone. Each returns one message per violation.</summary>
internal static class LegRules
{
    public static IEnumerable<string> KnownNames(ResolvedDay day)
    {
        foreach (var order in day.Plan.Orders)
        {
            if (!day.Facts.Fleets.ContainsKey(order.Fleet))
            {
                yield return $"{order.Truck} leg {order.Leg} names the unknown fleet '{order.Fleet}'";
            }

            foreach (var site in new[] { order.From, order.To }.Where(site => !day.Facts.Sites.ContainsKey(site)))
            {
                yield return $"{order.Truck} leg {order.Leg} names the unknown site '{site}'";
            }
        }
    }

    public static IEnumerable<string> AllowedLeg(ResolvedDay day) =>
        from drive in day.Ahead
        where !drive.IsLoaded && !IsEmptyLeg(drive.From.Kind, drive.To.Kind) && !ReplanRules.IsDiversion(day, drive)
        select $"{drive} goes from {Describe(drive.From)} to {Describe(drive.To)}, which no leg may";

    public static IEnumerable<string> RoadExists(ResolvedDay day) =>
        from drive in day.Drives
        where drive.Road is null
        select $"{drive} has no road from {drive.From.Id} to {drive.To.Id}";

    public static IEnumerable<string> FullPayload(ResolvedDay day) =>
        from drive in day.Drives
        where Math.Abs(drive.Order.Tonnes - drive.Tonnes) > ScenarioFacts.Tolerance
        select $"{drive} carries {drive.Order.Tonnes} t and must carry {drive.Tonnes} t";

    public static IEnumerable<string> MaterialHandled(ResolvedDay day) =>
        from load in day.Loads.Where(load => !load.HasBegun)
        from site in new[] { load.From, load.To }
        where !day.Facts.Handles(site, load.Material)
        select $"{load} carries '{load.Material}', which {site.Id} does not handle";

    public static IEnumerable<string> TimeGrid(ResolvedDay day) =>
        from drive in day.Drives
        from time in new[] { drive.Order.Depart, drive.Order.Arrive }
        where !double.IsInteger(day.Facts.IntervalAt(time))
        select $"{drive} has the time {day.Facts.Local(time):HH:mm:ss}, off the {day.Facts.Settings.IntervalMinutes}-minute grid";

    public static IEnumerable<string> DrivingTime(ResolvedDay day) =>
        from drive in day.ToLeave
        where drive.Road is not null
        let needed = drive.Travel.Intervals * (double)day.Facts.Settings.IntervalMinutes
        let given = (drive.Order.Arrive - drive.Order.Depart).TotalMinutes
        where given != needed
        select $"{drive} takes {given} minutes and must take {needed}";

    public static IEnumerable<string> WithinShift(ResolvedDay day) =>
        from drive in day.Ahead
        let early = day.Facts.IntervalAt(drive.Order.Depart) < 0
        let late = day.Facts.IntervalAt(day.Facts.PaperRules ? drive.Order.Depart : drive.Order.Arrive) > day.Facts.Settings.Horizon()
        where early || (late && !ReplanRules.IsRecall(day, drive))
        select early ? $"{drive} leaves before the shift begins" : $"{drive} runs past the end of the shift";

    public static bool IsLoadedLeg(SiteKind from, SiteKind to) => (from, to) is (Production, Backfill or Facility) or (Facility, Backfill);

    public static bool IsEmptyLeg(SiteKind from, SiteKind to) =>
        (from, to) is (Depot or Backfill or Charger, Production or Facility) or (Facility, Production)
            or (Backfill or Facility or Charger, Depot) or (Backfill or Facility, Charger);

    private static string Describe(Site site) => $"{site.Id} ({site.Kind.ToString().ToLowerInvariant()})";
}
