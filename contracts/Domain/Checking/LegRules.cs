using CwPipeline.Domain.Scenarios;
using static CwPipeline.Domain.Scenarios.SiteKind;

namespace CwPipeline.Domain.Checking;

/// <summary>Rules that can be checked on one leg alone. Each returns one message per violation.</summary>
internal static class LegRules
{
    public static IEnumerable<string> KnownNames(Evidence day)
    {
        foreach (var order in day.Plan.Orders)
        {
            if (!day.Book.Fleets.ContainsKey(order.Fleet))
            {
                yield return $"{order.Truck} leg {order.Leg} names the unknown fleet '{order.Fleet}'";
            }

            foreach (var site in new[] { order.From, order.To }.Where(site => !day.Book.Sites.ContainsKey(site)))
            {
                yield return $"{order.Truck} leg {order.Leg} names the unknown site '{site}'";
            }
        }
    }

    public static IEnumerable<string> AllowedLeg(Evidence day) =>
        from drive in day.Drives
        where !drive.IsLoaded && !IsEmptyLeg(drive.From.Kind, drive.To.Kind) && !ReplanRules.IsDiversion(day, drive)
        select $"{drive} goes from {Describe(drive.From)} to {Describe(drive.To)}, which no leg may";

    public static IEnumerable<string> RoadExists(Evidence day) =>
        from drive in day.Drives
        where drive.Road is null
        select $"{drive} has no road from {drive.From.Id} to {drive.To.Id}";

    public static IEnumerable<string> FullPayload(Evidence day) =>
        from drive in day.Drives
        where Math.Abs(drive.Order.Tonnes - drive.Tonnes) > Rulebook.Slack
        select $"{drive} carries {drive.Order.Tonnes} t and must carry {drive.Tonnes} t";

    public static IEnumerable<string> MaterialHandled(Evidence day) =>
        from load in day.Loads
        from site in new[] { load.From, load.To }
        where !day.Book.Handles(site, load.Material)
        select $"{load} carries '{load.Material}', which {site.Id} does not handle";

    public static IEnumerable<string> TimeGrid(Evidence day) =>
        from drive in day.Drives
        from time in new[] { drive.Order.Depart, drive.Order.Arrive }
        where !double.IsInteger(day.Book.IntervalAt(time))
        select $"{drive} has the time {day.Book.Local(time):HH:mm:ss}, off the {day.Book.Settings.IntervalMinutes}-minute grid";

    public static IEnumerable<string> DrivingTime(Evidence day) =>
        from drive in day.Drives
        where drive.Road is not null
        let needed = day.Book.DrivingIntervals(drive.Road!.Value) * (double)day.Book.Settings.IntervalMinutes
        let given = (drive.Order.Arrive - drive.Order.Depart).TotalMinutes
        where given != needed
        select $"{drive} takes {given} minutes and must take {needed}";

    public static IEnumerable<string> WithinShift(Evidence day) =>
        from drive in day.Drives
        let early = day.Book.IntervalAt(drive.Order.Depart) < 0
        let late = day.Book.IntervalAt(day.Book.PaperRules ? drive.Order.Depart : drive.Order.Arrive) > day.Book.Settings.Horizon()
        where early || (late && !ReplanRules.IsRecall(day, drive))
        select early ? $"{drive} leaves before the shift begins" : $"{drive} runs past the end of the shift";

    public static bool IsEmptyLeg(SiteKind from, SiteKind to) =>
        (from, to) is (Depot or Backfill, Production or Facility) or (Facility, Production) or (Backfill or Facility, Depot);

    private static string Describe(Site site) => $"{site.Id} ({site.Kind.ToString().ToLowerInvariant()})";
}
