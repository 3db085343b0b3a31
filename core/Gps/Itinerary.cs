using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>One load on its way.</summary>
/// <param name="To">Null if the trace shows it reach no registered site.</param>
/// <param name="Halts">Its stops away from any site.</param>
internal sealed record Haul(string Truck, Visit From, Visit? To, IReadOnlyList<Stop> Halts);

/// <summary>What one truck did. It keeps no fixes, so they can be freed as soon as it is made.</summary>
internal sealed record Itinerary(
    string Truck, IReadOnlyList<Stop> Stops, IReadOnlyList<Haul> Hauls,
    IReadOnlyList<(Site From, Site To, Trip Trip)> Trips, int Duplicates, int Jumps)
{
    /// <summary>A longer halt on the way is a break, and would spoil the leg's time.</summary>
    private const double LongestHaltSeconds = 300;

    public static Itinerary Of(string truck, List<Fix> fixes, SiteMap map, GpsSettings settings)
    {
        var track = new Track(fixes);
        var stops = StopFinder.In(track, settings);
        var finder = new VisitFinder(track, stops, map, settings);
        var visits = finder.Find();
        var legs = visits.Select((visit, at) => (From: visit, To: visits.ElementAtOrDefault(at + 1))).ToList();
        return new Itinerary(
            truck,
            stops,
            [.. legs.Select(leg => HaulOn(leg.From, leg.To)).OfType<Haul>()],
            [.. legs.Where(leg => leg.To is not null && IsTimed(leg.From, leg.To))
                .Select(leg => (leg.From.Site, leg.To!.Site, TripOf(leg.From, leg.To)))],
            track.Duplicates,
            track.Jumps);

        // A trace that ends at a production site has not shown a load leave it.
        Haul? HaulOn(Visit from, Visit? to) =>
            (from.IsPickup && to?.IsDrop == true) || (from.Site.Kind, to?.Site.Kind) is (SiteKind.Facility, SiteKind.Backfill)
                ? new Haul(truck, from, to, [.. finder.Between(from, to)])
            : from.IsPickup && from.Stop.Seconds >= finder.SureSeconds
                && (to is not null || SiteMap.MetresTo(from.Site, fixes[^1].Point) > 3 * settings.SiteMetres)
                ? new Haul(truck, from, null, [.. finder.Between(from, to)])
            : null;

        bool IsTimed(Visit from, Visit to) => from.IsSeen && to.IsSeen && from.Site != to.Site && to.Stop.First > from.Stop.Last + 1
            && !finder.Gaps(from.Stop.Last, to.Stop.First).Any() && !finder.Between(from, to).Any(stop => stop.Seconds > LongestHaltSeconds);

        // From its first fix on the road to its last, and the way to and from them at the same speed.
        Trip TripOf(Visit from, Visit to)
        {
            var (first, last) = (from.Stop.Last + 1, to.Stop.First - 1);
            var seconds = fixes[first].SecondsTo(fixes[last]);
            var metres = Enumerable.Range(first, last - first).Sum(at => fixes[at].MetresTo(fixes[at + 1]));
            var ends = (Fix.Metres(from.Stop.Point, fixes[first].Point) + Fix.Metres(fixes[last].Point, to.Stop.Point))
                / (metres > 0 ? metres / seconds : track.MetresPerSecond);
            var longest = (to.Stop.From - from.Stop.Until).TotalSeconds + finder.SureSeconds;
            return new Trip(truck, from.Stop.Until, Math.Round(Math.Min(seconds + ends, longest) / 60, 2));
        }
    }
}
