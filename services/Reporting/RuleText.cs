using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting;

/// <summary>The rules of the road in English words.</summary>
internal static class RuleText
{
    /// <summary>As the input tables write them: <c>08:00-10:00 16:00-18:00</c>.</summary>
    public static string Hours(IEnumerable<OpenWindow> windows) => string.Join(' ', windows.Select(Window));

    /// <summary>Such as "diesel trucks may not drive to or from zone core during 08:00-10:00 (only on Mon-Fri)".</summary>
    public static string Of(Ban ban) => ban.NamesDays() ? $"{Restriction(ban)} (only {Days(ban)})" : Restriction(ban);

    /// <summary>A line for the breaks, one for the traffic, and one for each ban.</summary>
    public static IEnumerable<string> InForce(CheckedDay day)
    {
        var settings = day.Scenario.Settings;
        if (settings.Breaks.Count > 0)
        {
            var breaks = settings.Breaks.Select(rest => $"{rest.Minutes:0.#} minutes within {Window(rest.Between)}");
            yield return $"Breaks: every driver rests for {string.Join(", and ", breaks)}.";
        }

        if (settings.Traffic.Count > 0)
        {
            var periods = settings.Traffic.Select(period => $"{period.Factor:0.##} times as long during {Window(period.Between)}");
            yield return $"Traffic: driving takes {string.Join(", and ", periods)}.";
        }

        foreach (var ban in day.Bans)
        {
            yield return $"Ban: {Of(ban)}.";
        }

        foreach (var change in day.Scenario.Replan?.Disruptions.Where(change => change.Ban is not null) ?? [])
        {
            yield return $"Ban, for legs that leave from {day.Clock(change.PlannedAt)} on: {Of(change.Ban!)}.";
        }
    }

    private static string Restriction(Ban ban) =>
        $"{(ban.Power is { } power ? $"{power} ".ToLowerInvariant() : "")}trucks{(string.IsNullOrEmpty(ban.Fleet) ? "" : $" of fleet {ban.Fleet}")}" +
        $" may not drive{(string.IsNullOrEmpty(ban.Zone) ? "" : $" to or from zone {ban.Zone}")} " +
        (ban.Hours.Count == 0 ? "at any hour" : $"during {string.Join(" and ", ban.Hours.Select(Window))}");

    private static string Days(Ban ban)
    {
        var dates = (ban.FromDate, ban.UntilDate) switch
        {
            (null, null) => null,
            (var first, null) => $"from {first:O}",
            (null, var last) => $"until {last:O}",
            var (first, last) => first == last ? $"on {first:O}" : $"from {first:O} until {last:O}",
        };
        return string.Join(", ", new[] { ban.Days.Count == 0 ? null : $"on {WeekdaysText.Format(ban.Days)}", dates }.OfType<string>());
    }

    private static string Window(OpenWindow window) => $"{Clock(window.Opens)}-{Clock(window.Closes)}";

    private static string Clock(int minutes) => $"{minutes / 60:00}:{minutes % 60:00}";
}
