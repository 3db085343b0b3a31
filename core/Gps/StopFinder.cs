using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>A truck standing in one place.</summary>
/// <param name="First">The index of its first fix in the track.</param>
internal sealed record Stop(GeoPoint Point, DateTimeOffset From, DateTimeOffset Until, int First, int Last)
{
    public double Seconds => (Until - From).TotalSeconds;
}

/// <summary>Stay-point detection: a stop is a run of fixes that stays near its own centroid for long enough.</summary>
internal static class StopFinder
{
    /// <summary>Some trackers sleep while the engine is off. The first fix after waking is expected within this many stop radii.</summary>
    private const double WakingRadii = 3;

    public static List<Stop> Find(Track track, GpsSettings settings)
    {
        List<Stop> stops = [];
        for (var first = 0; first < track.Fixes.Count; first++)
        {
            var stop = ExtendOverGap(GrowFrom(track.Fixes, first, settings.StopMetres), track, settings);
            if (stop.Seconds < settings.StopSeconds)
            {
                continue;
            }

            if (stops is [.., var before] && IsSameStop(before, stop, settings))
            {
                stops[^1] = new Stop((before.Seconds >= stop.Seconds ? before : stop).Point, before.From, stop.Until, before.First, stop.Last);
            }
            else
            {
                stops.Add(stop);
            }

            first = stop.Last;
        }

        return stops;
    }

    /// <summary>Whether two stops are really one that was split by GPS noise, or by a move forward in a queue.</summary>
    private static bool IsSameStop(Stop before, Stop after, GpsSettings settings) => Fix.Metres(before.Point, after.Point) <= settings.StopMetres
        && ((after.From - before.Until).TotalSeconds <= 2 * settings.StopSeconds || after.First - before.Last <= 3);

    /// <summary>Extends a stop over a following gap in the trace, if the truck has hardly moved when the trace resumes.</summary>
    private static Stop ExtendOverGap(Stop stop, Track track, GpsSettings settings) =>
        stop.Last + 1 < track.Fixes.Count && Fix.Metres(stop.Point, track.Fixes[stop.Last + 1].Point) <= WakingRadii * settings.StopMetres
        && track.IdleSecondsAfter(stop.Last) >= settings.StopSeconds
            ? stop with { Until = stop.Until.AddSeconds(track.IdleSecondsAfter(stop.Last)) }
            : stop;

    /// <summary>
    /// The run of fixes from <paramref name="first"/> that stay within the radius of their centroid. One outlier does not end it; two in a
    /// row do.
    /// </summary>
    private static Stop GrowFrom(List<Fix> fixes, int first, double radius)
    {
        var (centre, count, last) = (fixes[first].Point, 1, first);
        for (var next = first + 1; next < fixes.Count && next <= last + 2; next++)
        {
            if (fixes[next].Point is var point && Fix.Metres(centre, point) <= radius)
            {
                (last, count) = (next, count + 1);
                centre = new GeoPoint(
                    double.Lerp(centre.Latitude, point.Latitude, 1.0 / count), double.Lerp(centre.Longitude, point.Longitude, 1.0 / count));
            }
        }

        return new Stop(centre, fixes[first].Time, fixes[last].Time, first, last);
    }
}
