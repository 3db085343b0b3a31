using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Every driver takes each of the day's breaks, unbroken and wholly inside its window. One whom a replan finds too late for that takes it
/// before driving on.
/// </summary>
internal static class BreakRule
{
    public static IEnumerable<string> Violations(ResolvedDay day) =>
        from window in Windows(day.Facts)
        from tour in day.Tours
        where Earliest(day.Facts, tour, window) is null
        select $"{tour[0].Order.Truck} has no break of {window.Minutes} minutes between " +
            $"{day.Facts.Local(day.Facts.TimeAtMinute(window.Opens)):HH:mm} and {day.Facts.Local(day.Facts.TimeAtMinute(window.Closes)):HH:mm}";

    /// <summary>In order of time.</summary>
    public static BreakWindow[] Windows(ScenarioFacts facts) =>
    [
        .. from rest in facts.Settings.Breaks
           let opens = facts.Clock.FirstOpening(rest.Between)
           orderby opens
           select new BreakWindow(opens, opens + ShiftClock.MinutesOf(rest.Between), rest.Minutes),
    ];

    /// <summary>The minutes from a truck's arrival until its driver can rest. A charging truck needs no driver.</summary>
    public static int MinutesAtWork(ScenarioFacts facts, Site site) =>
        site.Kind is SiteKind.Depot or SiteKind.Charger ? 0 : facts.ServiceMinutes(site);

    /// <summary>The first time at which the tour leaves room for the break; null if it leaves none.</summary>
    public static LoggedBreak? Earliest(ScenarioFacts facts, List<Drive> tour, BreakWindow window)
    {
        if (tour.FindLastIndex(drive => drive.HasLeft) is >= 0 and var now && !window.Fits(RestsFrom(facts, tour[now]), double.PositiveInfinity))
        {
            window = window with { Closes = now + 1 < tour.Count ? (int)facts.MinuteAt(tour[now + 1].Order.Depart) : int.MaxValue };
        }

        for (var next = 0; next <= tour.Count; next++)
        {
            var last = next > 0 ? tour[next - 1] : null;
            var from = last is null ? double.NegativeInfinity : RestsFrom(facts, last);
            if (window.Fits(from, next < tour.Count ? facts.MinuteAt(tour[next].Order.Depart) : double.PositiveInfinity))
            {
                var begins = Math.Max(from, window.Opens);
                return new LoggedBreak(last?.Order.Leg, facts.TimeAtMinute(begins), facts.TimeAtMinute(begins + window.Minutes));
            }
        }

        return null;
    }

    /// <summary>A late truck's orders show its delay as a wait, which is no rest.</summary>
    private static double RestsFrom(ScenarioFacts facts, Drive drive) => Math.Max(
        facts.MinuteAt(drive.Order.Arrive) + MinutesAtWork(facts, drive.To),
        facts.History.LateUntil(drive.Order) is { } late ? facts.MinuteAt(late) : double.NegativeInfinity);
}

/// <summary>One break on the day. Times are minutes from the start of the shift.</summary>
internal readonly record struct BreakWindow(int Opens, int Closes, double Minutes)
{
    /// <summary>Whether a rest between these times holds the break.</summary>
    public bool Fits(double from, double until) => Math.Min(until, Closes) - Math.Max(from, Opens) >= Minutes;
}
