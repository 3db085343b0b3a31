using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>One load's journey from its pickup.</summary>
/// <param name="To">Null if the trace does not show it reaching a known site.</param>
/// <param name="OffSiteStops">The stops on the way that are not at any site.</param>
internal sealed record Haul(string Truck, Visit From, Visit? To, IReadOnlyList<Stop> OffSiteStops);

/// <summary>One truck's stops, loads and timed trips, derived from its trace. It keeps no fixes, so their memory can be freed.</summary>
/// <param name="Stays">The visits, other than to a depot, whose arrival and departure were both seen.</param>
internal sealed record Itinerary(
    string Truck, IReadOnlyList<Stop> Stops, IReadOnlyList<Haul> Hauls, IReadOnlyList<Visit> Stays,
    IReadOnlyList<(Site From, Site To, Trip Trip)> Trips, int Duplicates, int Jumps, int Stale)
{
    /// <summary>A trip with a longer stop on the way includes a break, and is not used as a driving time.</summary>
    private const double MaxStopOnTripSeconds = 300;

    public static Itinerary Of(string truck, List<Fix> fixes, SiteMap map, GpsSettings settings, bool mayCharge)
    {
        var track = new Track(fixes);
        var stops = StopFinder.Find(track, settings);
        var finder = new VisitFinder(track, stops, map, settings);
        var visits = finder.Find(mayCharge);
        var legs = visits.Select((visit, at) => (From: visit, To: visits.ElementAtOrDefault(at + 1))).ToList();
        return new Itinerary(
            truck,
            stops,
            [.. visits.Select((visit, at) => HaulOn(visit, Next(at))).OfType<Haul>()],
            [.. visits.Where(IsWhole)],
            [.. legs.Where(leg => leg.To is not null && CanBeTimed(leg.From, leg.To))
                .Select(leg => (leg.From.Site, leg.To!.Site, TripOf(leg.From, leg.To)))],
            track.Duplicates,
            track.Jumps,
            track.Stale);

        // A load from a pickup stays on board past a charger. A truck that goes from a facility to a charger is empty.
        Visit? Next(int at) => visits.Skip(at + 1).FirstOrDefault(next => !(next.IsCharge && visits[at].IsPickup));

        // The gap of a tracker that slept is already part of the stop.
        bool IsWhole(Visit visit) => visit is { IsObserved: true, Site.Kind: not SiteKind.Depot, Stop: { First: > 0 } stop }
            && stop.Last + 1 < fixes.Count && stop.Seconds >= finder.SureSeconds && !finder.Gaps(stop.First - 1, stop.First).Any()
            && (stop.Until > fixes[stop.Last].Time || !finder.Gaps(stop.Last, stop.Last + 1).Any());

        // A pickup with no drop after it counts as a load only if the truck stayed long enough to load, and was then seen to leave.
        Haul? HaulOn(Visit from, Visit? to) =>
            (from.IsPickup && to?.IsDrop == true) || (from.Site.Kind, to?.Site.Kind) is (SiteKind.Facility, SiteKind.Backfill)
                ? new Haul(truck, from, to, [.. finder.OffSiteStops(from, to)])
            : from.IsPickup && from.Stop.Seconds >= finder.SureSeconds
                && (to is not null || SiteMap.MetresTo(from.Site, fixes[^1].Point) > 3 * settings.SiteMetres)
                ? new Haul(truck, from, null, [.. finder.OffSiteStops(from, to)])
            : null;

        bool CanBeTimed(Visit from, Visit to) => from.IsObserved && to.IsObserved && from.Site != to.Site && to.Stop.First > from.Stop.Last + 1
            && !finder.Gaps(from.Stop.Last, to.Stop.First).Any() && !finder.OffSiteStops(from, to).Any(stop => stop.Seconds > MaxStopOnTripSeconds);

        // The time from the first fix on the road to the last, plus the unobserved distance at each end at the same average speed.
        Trip TripOf(Visit from, Visit to)
        {
            var (first, last) = (from.Stop.Last + 1, to.Stop.First - 1);
            var seconds = fixes[first].SecondsTo(fixes[last]);
            var metres = Enumerable.Range(first, last - first).Sum(at => fixes[at].MetresTo(fixes[at + 1]));
            var endSeconds = (Fix.Metres(from.Stop.Point, fixes[first].Point) + Fix.Metres(fixes[last].Point, to.Stop.Point))
                / (metres > 0 ? metres / seconds : track.MetresPerSecond);
            var maxSeconds = (to.Stop.From - from.Stop.Until).TotalSeconds + finder.SureSeconds;
            return new Trip(truck, from.Stop.Until, Math.Round(Math.Min(seconds + endSeconds, maxSeconds) / 60, 2));
        }
    }
}
