using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.NetworkBuilder.Roads;

internal static class ObservedTimes
{
    /// <summary>
    /// Gives each road with enough trips their median time. It is rounded to the minute, since a few seconds of a trace's
    /// uncertainty would otherwise cost a whole interval.
    /// </summary>
    /// <param name="places">By site.</param>
    public static RoadTable Apply(RoadTable table, Dictionary<string, string> places, Dictionary<(string, string), Trip[]> trips, int enough)
    {
        var times = trips.Count == 0 ? [] : table.Roads.Select(Median).ToList();
        var timed = times.Count(minutes => minutes is not null);
        var note = $"The driving times of {timed:N0} of the {times.Count:N0} roads are from GPS, each the median of {enough} trips or more.";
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
            return sorted.Count < enough ? null : Math.Max(1, Math.Round((sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2));
        }
    }
}
