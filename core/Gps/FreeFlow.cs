using CwPipeline.Core.Inputs;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Takes a scenario's traffic out of timed trips. A plan puts it in again, and would otherwise count it twice.</summary>
internal static class FreeFlow
{
    /// <summary>The same trips, each with the minutes that it would have taken outside every traffic window.</summary>
    /// <remarks>The store keeps trips as they were timed, so that they stay right when the traffic setting changes.</remarks>
    public static Dictionary<TRoad, Trip[]> Of<TRoad>(Dictionary<TRoad, Trip[]> trips, Settings settings)
        where TRoad : notnull
    {
        if (settings.Traffic.Count == 0)
        {
            return trips;
        }

        var zone = TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone);
        var factors = Enumerable.Range(0, DailyWindows.MinutesPerDay)
            .Select(minute => settings.Traffic.Where(period => period.Between.Contains(minute)).Select(period => period.Factor).Append(1).Max())
            .ToArray();
        return trips.ToDictionary(road => road.Key, road => Array.ConvertAll(road.Value, trip => trip with
        {
            Minutes = Slices(trip, zone, 1).Sum(slice => slice.Minutes / factors[slice.Slot]),
        }));
    }

    /// <summary>Splits a trip over the slots of the local day that it spans, each <paramref name="slotMinutes"/> long.</summary>
    public static IEnumerable<(int Slot, double Minutes)> Slices(Trip trip, TimeZoneInfo zone, int slotMinutes)
    {
        var start = TimeZoneInfo.ConvertTime(trip.Depart, zone).TimeOfDay.TotalMinutes;
        for (var slot = (int)(start / slotMinutes); slot * slotMinutes < start + trip.Minutes; slot++)
        {
            yield return (
                slot % (DailyWindows.MinutesPerDay / slotMinutes),
                Math.Min(start + trip.Minutes, (slot + 1) * slotMinutes) - Math.Max(start, slot * slotMinutes));
        }
    }
}
