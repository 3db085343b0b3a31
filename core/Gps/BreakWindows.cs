using CwPipeline.Core.Inputs;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Compares stops with the scenario's break windows.</summary>
internal sealed class BreakWindows(IReadOnlyList<DriverBreak> breaks, TimeZoneInfo zone)
{
    /// <summary>How far a real break may overrun its length, or either end of its window.</summary>
    private const int MarginMinutes = 10;

    public bool Touches(Stop stop) => breaks.Any(rest =>
        rest.Between.Contains(MinuteOf(stop)) || DailyWindows.Between(MinuteOf(stop), rest.Between.Opens) < stop.Seconds / 60);

    /// <summary>Of one truck's stops, those that look like its breaks. A driver has each break once, so only the longest that fits counts.</summary>
    public IEnumerable<Stop> LikelyBreaks(IEnumerable<Stop> stops) =>
        from rest in breaks
        from stop in stops
        let late = DailyWindows.Between(rest.Between.Opens - MarginMinutes, MinuteOf(stop))
        where stop.Seconds / 60 <= rest.Minutes + MarginMinutes && late + (stop.Seconds / 60) <= rest.Between.Length() + (2 * MarginMinutes)
        group stop by (rest, TimeZoneInfo.ConvertTime(stop.From.AddMinutes(-late), zone).Date) into window
        select window.MaxBy(stop => stop.Seconds)!;

    private int MinuteOf(Stop stop) => (int)TimeZoneInfo.ConvertTime(stop.From, zone).TimeOfDay.TotalMinutes;
}
