using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <param name="IsSeen">False if it lies in a gap of the trace, and was worked out from the fixes on either side.</param>
internal sealed record Visit(Site Site, Stop Stop, bool IsSeen)
{
    public bool IsPickup => Site.Kind == SiteKind.Production;

    public bool IsDrop => Site.Kind is SiteKind.Backfill or SiteKind.Facility;
}

/// <summary>Turns one truck's stops into its calls at sites. Pickups and drops take turns, which shows both false calls and missed ones.</summary>
internal sealed class VisitFinder(Track track, List<Stop> stops, SiteMap map, GpsSettings settings)
{
    /// <summary>In a gap a truck may have been this much quicker than usual.</summary>
    private const double Haste = 1.5;

    private readonly int[] stopStarts = [.. stops.Select(stop => stop.First)];

    /// <summary>Longer than a wait at the lights.</summary>
    public double SureSeconds => settings.SureSeconds();

    public List<Visit> Find()
    {
        var seen = stops.Select(stop => map.At(stop.Point) is { } site ? new Visit(site, stop, IsSeen: true) : null);
        var glimpsed = Gaps(0, track.Fixes.Count - 1).SelectMany(gap => new[] { gap, gap + 1 }
            .Select(end => map.At(track.Fixes[end].Point) is { } site ? Hidden(site, gap) with { Stop = Moment(end) } : null));
        var visits = Reduce(seen.Concat(glimpsed).OfType<Visit>().OrderBy(visit => (visit.Stop.First, !visit.IsSeen)), Join);
        visits = Reduce(visits, DropPassingCall);
        return Reduce(WithMissed(visits), DropIdlePickup);
    }

    /// <summary>The fixes after which the trace is silent for long enough to hide a stop.</summary>
    public IEnumerable<int> Gaps(int from, int to) => Enumerable.Range(from, Math.Max(0, to - from))
        .Where(index => track.Fixes[index].SecondsTo(track.Fixes[index + 1]) >= SureSeconds && track.IdleSecondsAfter(index) >= SureSeconds);

    /// <summary>The stops away from any site that lie between two calls, or after the last.</summary>
    public IEnumerable<Stop> Between(Visit before, Visit? after)
    {
        var found = Array.BinarySearch(stopStarts, before.Stop.Last + 1);
        return stops.Skip(found < 0 ? ~found : found)
            .TakeWhile(stop => stop.Last < (after?.Stop.First ?? int.MaxValue)).Where(stop => map.At(stop.Point) is null);
    }

    /// <param name="merge">The one call that two neighbours amount to, or null if they are two.</param>
    private static List<Visit> Reduce(IEnumerable<Visit> visits, Func<Visit, Visit, Visit?> merge)
    {
        List<Visit> kept = [];
        foreach (var visit in visits)
        {
            if (kept is [.., var last] && merge(last, visit) is { } merged)
            {
                kept[^1] = merged;
            }
            else
            {
                kept.Add(visit);
            }
        }

        return kept;
    }

    private static Visit Longer(Visit a, Visit b) => a.Stop.Seconds > b.Stop.Seconds ? a : b;

    /// <summary>Stops at one site are one call, unless the truck was really away between them.</summary>
    private Visit? Join(Visit a, Visit b) => a.Site == b.Site && Enumerable.Range(a.Stop.Last, Math.Max(0, b.Stop.First - a.Stop.Last))
        .Count(index => SiteMap.MetresTo(a.Site, track.Fixes[index].Point) > 3 * settings.SiteMetres) < 2
            ? new Visit(a.Site, b.Stop.Last > a.Stop.Last ? a.Stop with { Until = b.Stop.Until, Last = b.Stop.Last } : a.Stop, a.IsSeen || b.IsSeen)
            : null;

    /// <summary>A brief call next to another of its kind was the traffic outside that site.</summary>
    private Visit? DropPassingCall(Visit a, Visit b) =>
        ((a.IsPickup && b.IsPickup) || (a.IsDrop && b.IsDrop)) && Math.Min(a.Stop.Seconds, b.Stop.Seconds) < SureSeconds
        && !Gaps(a.Stop.Last, b.Stop.First).Any()
            ? Longer(a, b)
            : null;

    /// <summary>With nowhere between two pickups that a load could have gone, the truck loaded at only one.</summary>
    private Visit? DropIdlePickup(Visit a, Visit b) =>
        a.IsPickup && b.IsPickup && !Gaps(a.Stop.Last, b.Stop.First).Any() && !Between(a, b).Any(stop => stop.Seconds >= SureSeconds)
            ? Longer(a, b)
            : null;

    private IEnumerable<Visit> WithMissed(List<Visit> visits)
    {
        // A gap that hides a whole call is at least as long as one of this truck's shorter ones.
        var lengths = visits.Where(visit => visit.IsSeen).Select(visit => visit.Stop.Seconds).Order().ToList();
        var callSeconds = lengths.Count == 0 ? settings.StopSeconds : 0.8 * lengths[lengths.Count / 4];
        foreach (var (at, visit) in visits.Index())
        {
            if (at > 0 && Missed(visits[at - 1], visit, callSeconds) is { } missed)
            {
                yield return missed;
            }

            yield return visit;
        }
    }

    /// <summary>The pickup or drop that should lie between two calls: the nearest that a gap leaves time for.</summary>
    private Visit? Missed(Visit a, Visit b, double callSeconds)
    {
        var isOutOfTurn = a.IsPickup ? !b.IsDrop : b.IsDrop;

        // Hauling a facility's stock also gives these pairs, so a gap that may just be more time at either site is no evidence.
        var mayBeStock = (a.Site.Kind, b.Site.Kind)
            is (SiteKind.Facility, SiteKind.Backfill) or (SiteKind.Backfill or SiteKind.Depot, SiteKind.Facility);
        var margin = mayBeStock ? 1 : 0;
        var candidates =
            from gap in Gaps(a.Stop.Last + margin, b.Stop.First - margin)
            from site in map.Sites
            where a.IsPickup ? site.Kind is SiteKind.Backfill or SiteKind.Facility : site.Kind == SiteKind.Production
            let metres = SiteMap.MetresTo(site, track.Fixes[gap].Point) + SiteMap.MetresTo(site, track.Fixes[gap + 1].Point)
            where metres / (Haste * track.MetresPerSecond) + callSeconds <= track.Fixes[gap].SecondsTo(track.Fixes[gap + 1])
            orderby metres - track.Fixes[gap].MetresTo(track.Fixes[gap + 1])
            select Hidden(site, gap);
        return isOutOfTurn ? candidates.FirstOrDefault() : null;
    }

    private Visit Hidden(Site site, int gap) => new(site, Moment(gap) with { Point = site.Location!.Value }, IsSeen: false);

    private Stop Moment(int index) => new(track.Fixes[index].Point, track.Fixes[index].Time, track.Fixes[index].Time, index, index);
}
