using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks;

/// <summary>Turns a site's opening hours into its capacity per interval. A bay serves one truck for one interval.</summary>
internal static class BayCalendar
{
    private const int MinutesPerDay = 24 * 60;

    /// <summary>The site's bays in each interval of the shift. It has none unless one opening window covers the whole interval.</summary>
    public static int[] Of(Site site, Scenario scenario)
    {
        if (site.Kind == SiteKind.Depot)
        {
            return [];
        }

        var (start, step) = (scenario.ShiftStart(), scenario.Settings.IntervalMinutes);
        var zone = TimeZoneInfo.FindSystemTimeZoneById(scenario.Settings.TimeZone);
        return [.. Enumerable.Range(0, scenario.Settings.Horizon()).Select(interval => IsOpen(interval) ? site.TrucksPerInterval : 0)];

        bool IsOpen(int interval)
        {
            var clock = TimeZoneInfo.ConvertTime(start.AddMinutes(interval * step), zone);
            return site.OpenHours.Count == 0 || site.OpenHours.Any(window => Covers(window, clock.Hour * 60 + clock.Minute, step));
        }
    }

    private static bool Covers(OpenWindow window, int minute, int length)
    {
        var begins = minute >= window.Opens ? minute : minute + MinutesPerDay;
        var closes = window.Closes > window.Opens ? window.Closes : window.Closes + MinutesPerDay;
        return begins + length <= closes;
    }
}
