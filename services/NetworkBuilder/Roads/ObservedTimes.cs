using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>Replaces driving times with those observed by GPS.</summary>
internal static class ObservedTimes
{
    /// <summary>
    /// Gives each road with enough trips their median time. It is rounded to the minute, since a few seconds of GPS
    /// error could otherwise add a whole time interval to the drive.
    /// </summary>
    /// <param name="places">Each site's place key, by site id.</param>
    public static RoadTable Apply(RoadTable table, Dictionary<string, string> places, Dictionary<(string, string), Trip[]> trips, int minTrips)
    {
        var times = trips.Count == 0 ? [] : table.Roads.Select(Median).ToList();
        var timed = times.Count(minutes => minutes is not null);
        var note = $"The driving times of {timed:N0} of the {times.Count:N0} roads are from GPS, each the median of {minTrips} trips or more.";
        return timed == 0 ? table : table with
        {
            Roads = [.. table.Roads.Zip(times, (road, minutes) => road with { Minutes = minutes ?? road.Minutes })],
            TimedByGps = timed,
            Notes = [.. table.Notes, note],
        };

        double? Median(Road road)
        {
            var known = trips.GetValueOrDefault((places.GetValueOrDefault(road.From, ""), places.GetValueOrDefault(road.To, "")));
            var sorted = known?.Select(trip => trip.Minutes).Order().ToList() ?? [];
            return sorted.Count < minTrips ? null : Math.Max(1, Math.Round((sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2));
        }
    }
}
