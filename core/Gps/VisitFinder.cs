using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>A truck's stay at a known site.</summary>
/// <param name="IsObserved">False if it lies in a gap of the trace, and was inferred from the fixes on either side.</param>
internal sealed record Visit(Site Site, Stop Stop, bool IsObserved)
{
    public bool IsPickup => Site.Kind == SiteKind.Production;

    public bool IsDrop => Site.Kind is SiteKind.Backfill or SiteKind.Facility;

    public bool IsCharge => Site.Kind == SiteKind.Charger;
}

/// <summary>
/// Turns one truck's stops into visits to sites. Pickups and drops should alternate, which is used to discard false visits and to infer
/// missed ones.
/// </summary>
internal sealed class VisitFinder(Track track, List<Stop> stops, SiteMap map, GpsSettings settings)
{
    /// <summary>During a gap in the trace, a truck may have driven this many times its usual speed.</summary>
    private const double MaxSpeedFactor = 1.5;

    private readonly int[] stopStarts = [.. stops.Select(stop => stop.First)];

    /// <summary>The length from which a stop is too long to be a wait at traffic lights.</summary>
    public double SureSeconds => settings.SureSeconds();

    /// <param name="mayCharge">Whether the truck may have a battery.</param>
    public List<Visit> Find(bool mayCharge)
    {
        var observed = stops.Select(stop => map.At(stop.Point) is { } site ? new Visit(site, stop, IsObserved: true) : null);
        var atGapEnds = Gaps(0, track.Fixes.Count - 1).SelectMany(gap => new[] { gap, gap + 1 }
            .Select(end => map.At(track.Fixes[end].Point) is { } site ? InferredVisit(site, gap) with { Stop = StopAtFix(end) } : null));
        var visits = MergeAdjacent(
            observed.Concat(atGapEnds).OfType<Visit>().Select(visit => visit with { Site = map.PickupAndDropAt(visit.Site)?.Pickup ?? visit.Site })
                .OrderBy(visit => (visit.Stop.First, !visit.IsObserved)),
            MergeSameSite);

        // A charge is neither pickup nor drop, so it takes no part in their alternation. A brief one is traffic outside the charger.
        var charges = visits.FindAll(visit => visit.IsCharge && visit.Stop.Seconds >= SureSeconds);
        visits = MergeAdjacent(WithDropsAtSharedPlaces(visits.FindAll(visit => !visit.IsCharge)), DiscardPassingVisit);
        visits = MergeAdjacent(WithInferred(visits), DiscardEmptyPickup);
        visits = mayCharge ? [.. visits.Select((visit, at) => AsCharge(visits, at) ?? visit)] : visits;
        return charges.Count == 0 ? visits : [.. visits.Concat(charges).OrderBy(visit => visit.Stop.First)];
    }

    /// <summary>The indices of the fixes that are followed by a gap long enough to hide a stop.</summary>
    public IEnumerable<int> Gaps(int from, int to) => Enumerable.Range(from, Math.Max(0, to - from))
        .Where(index => track.Fixes[index].SecondsTo(track.Fixes[index + 1]) >= SureSeconds && track.IdleSecondsAfter(index) >= SureSeconds);

    /// <summary>The stops away from any site that lie between two visits, or after the last.</summary>
    public IEnumerable<Stop> OffSiteStops(Visit before, Visit? after)
    {
        var found = Array.BinarySearch(stopStarts, before.Stop.Last + 1);
        return stops.Skip(found < 0 ? ~found : found)
            .TakeWhile(stop => stop.Last < (after?.Stop.First ?? int.MaxValue)).Where(stop => map.At(stop.Point) is null);
    }

    /// <param name="merge">Returns the one visit that replaces two consecutive ones, or null to keep both.</param>
    private static List<Visit> MergeAdjacent(IEnumerable<Visit> visits, Func<Visit, Visit, Visit?> merge)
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

    /// <summary>Merges consecutive visits to one site, unless at least two fixes between them are well away from it.</summary>
    private Visit? MergeSameSite(Visit a, Visit b) => a.Site == b.Site && Enumerable.Range(a.Stop.Last, Math.Max(0, b.Stop.First - a.Stop.Last))
        .Count(index => SiteMap.MetresTo(a.Site, track.Fixes[index].Point) > 3 * settings.SiteMetres) < 2
            ? new Visit(
                a.Site, b.Stop.Last > a.Stop.Last ? a.Stop with { Until = b.Stop.Until, Last = b.Stop.Last } : a.Stop, a.IsObserved || b.IsObserved)
            : null;

    /// <summary>Where one place both digs and takes waste, a loaded truck drops. It also picks up, if its next call is to unload.</summary>
    private List<Visit> WithDropsAtSharedPlaces(List<Visit> visits)
    {
        List<Visit> told = [];
        foreach (var (at, visit) in visits.Index())
        {
            var drop = told is [.., { IsPickup: true } last] && last.Site != visit.Site ? map.PickupAndDropAt(visit.Site)?.Drop : null;
            told.AddRange(drop is null ? [visit]
                : visits.ElementAtOrDefault(at + 1)?.IsDrop == true ? [visit with { Site = drop }, visit]
                : [visit with { Site = drop }]);
        }

        return told;
    }

    /// <summary>Of two pickups or two drops in a row, discards a brief one: the truck was probably in traffic outside that site.</summary>
    private Visit? DiscardPassingVisit(Visit a, Visit b) =>
        ((a.IsPickup && b.IsPickup) || (a.IsDrop && b.IsDrop)) && Math.Min(a.Stop.Seconds, b.Stop.Seconds) < SureSeconds
        && !Gaps(a.Stop.Last, b.Stop.First).Any()
            ? Longer(a, b)
            : null;

    /// <summary>Of two pickups in a row with no stop or gap between them in which to unload, keeps only the longer.</summary>
    private Visit? DiscardEmptyPickup(Visit a, Visit b) =>
        a.IsPickup && b.IsPickup && !Gaps(a.Stop.Last, b.Stop.First).Any() && !OffSiteStops(a, b).Any(stop => stop.Seconds >= SureSeconds)
            ? Longer(a, b)
            : null;

    /// <summary>A truck that has just unloaded, and calls at a drop site with a charger in its yard, has come to charge.</summary>
    private Visit? AsCharge(List<Visit> visits, int at) =>
        at >= 2 && visits[at - 2].IsPickup && visits[at - 1].IsDrop && visits[at].IsDrop
        && (visits[at].Site.Kind, visits.ElementAtOrDefault(at + 1)?.Site.Kind) is not (SiteKind.Facility, SiteKind.Backfill)
        && map.ChargerBeside(visits[at].Site) is { } charger
            ? visits[at] with { Site = charger }
            : null;

    private IEnumerable<Visit> WithInferred(List<Visit> visits)
    {
        // To hide a whole visit, a gap must be about as long as this truck's shorter visits: 80% of their lower quartile.
        var lengths = visits.Where(visit => visit.IsObserved).Select(visit => visit.Stop.Seconds).Order().ToList();
        var visitSeconds = lengths.Count == 0 ? settings.StopSeconds : 0.8 * lengths[lengths.Count / 4];
        foreach (var (at, visit) in visits.Index())
        {
            if (at > 0 && InferMissing(visits[at - 1], visit, visitSeconds) is { } missed)
            {
                yield return missed;
            }

            yield return visit;
        }
    }

    /// <summary>
    /// Infers the pickup or drop that is missing between two visits: at the site with the least detour that a gap leaves time for.
    /// </summary>
    private Visit? InferMissing(Visit a, Visit b, double visitSeconds)
    {
        var breaksAlternation = a.IsPickup ? !b.IsDrop : b.IsDrop;

        // These pairs also occur when a facility's stock is hauled, with no visit missing. A gap next to either visit may just be more time
        // at that site, so it is ignored.
        var mayBeStock = (a.Site.Kind, b.Site.Kind)
            is (SiteKind.Facility, SiteKind.Backfill) or (SiteKind.Backfill or SiteKind.Depot, SiteKind.Facility);
        var margin = mayBeStock ? 1 : 0;
        var candidates =
            from gap in Gaps(a.Stop.Last + margin, b.Stop.First - margin)
            from site in map.Sites
            where a.IsPickup ? site.Kind is SiteKind.Backfill or SiteKind.Facility : site.Kind == SiteKind.Production
            let metres = SiteMap.MetresTo(site, track.Fixes[gap].Point) + SiteMap.MetresTo(site, track.Fixes[gap + 1].Point)
            where metres / (MaxSpeedFactor * track.MetresPerSecond) + visitSeconds <= track.Fixes[gap].SecondsTo(track.Fixes[gap + 1])
            orderby metres - track.Fixes[gap].MetresTo(track.Fixes[gap + 1])
            select InferredVisit(site, gap);
        return breaksAlternation ? candidates.FirstOrDefault() : null;
    }

    private Visit InferredVisit(Site site, int gap) => new(site, StopAtFix(gap) with { Point = site.Location!.Value }, IsObserved: false);

    private Stop StopAtFix(int index) => new(track.Fixes[index].Point, track.Fixes[index].Time, track.Fixes[index].Time, index, index);
}
