using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Ingestion.Gps;

/// <summary>A truck standing in one place.</summary>
/// <param name="First">The index of its first fix in the track.</param>
internal sealed record Stop(GeoPoint Point, DateTimeOffset From, DateTimeOffset Until, int First, int Last)
{
    public double Seconds => (Until - From).TotalSeconds;
}

/// <summary>Finds stay points: runs of fixes that keep near their own centre for long enough.</summary>
internal static class StopFinder
{
    public static List<Stop> In(Track track, GpsSettings settings)
    {
        List<Stop> stops = [];
        for (var first = 0; first < track.Fixes.Count; first++)
        {
            if (Around(track.Fixes, first, settings.StopMetres) is var stop && stop.Seconds >= settings.StopSeconds)
            {
                // Noise, or a move up the queue, splits one stop in two.
                var goesOn = stops is [.., var before] && Fix.Metres(before.Point, stop.Point) <= settings.StopMetres
                    && ((stop.From - before.Until).TotalSeconds <= 2 * settings.StopSeconds || stop.First - before.Last <= 3);
                if (goesOn)
                {
                    stops[^1] = (stops[^1].Seconds >= stop.Seconds ? stops[^1] : stop) with
                    {
                        From = stops[^1].From,
                        First = stops[^1].First,
                        Until = stop.Until,
                        Last = stop.Last,
                    };
                }
                else
                {
                    stops.Add(stop);
                }

                first = stop.Last;
            }
        }

        return stops;
    }

    /// <summary>One stray fix does not end it; two in a row do.</summary>
    private static Stop Around(List<Fix> fixes, int first, double radius)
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
