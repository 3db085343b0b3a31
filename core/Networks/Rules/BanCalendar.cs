using CwPipeline.Core.Inputs;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>Where a ban's calendar days fall in a shift. A window that crosses midnight belongs to the day on which it opens.</summary>
internal static class BanCalendar
{
    private static readonly OpenWindow[] WholeDay = [new(0, DailyWindows.MinutesPerDay)];

    /// <summary>Whether the ban holds in any minute of that date's shift.</summary>
    public static bool Touches(Ban ban, Settings settings, DateOnly serviceDate) =>
        MayReach(ban, serviceDate) && DaysHeld(ban, settings, serviceDate).Any();

    /// <summary>
    /// False only if no leg of that date can meet the ban. It is wider than <see cref="Touches"/>, since a truck may be on its way home after
    /// the shift, and a window may have opened on the day before.
    /// </summary>
    public static bool MayReach(Ban ban, DateOnly serviceDate) => (ban.Date ?? serviceDate) == serviceDate
        && !(ban.UntilDate?.DayNumber < serviceDate.DayNumber - 1)
        && !(ban.FromDate?.DayNumber > serviceDate.DayNumber + ShiftClock.Minutes / DailyWindows.MinutesPerDay);

    /// <summary>A ban for one service date, restated by the calendar days on which it holds in that shift. Any other is left as it is.</summary>
    public static Ban WithoutServiceDate(Ban ban, Settings settings) => ban.Date is not { } date ? ban
        : DaysHeld(ban, settings, date).ToHashSet() is { Count: > 0 } days ? ban with { Date = null, FromDate = days.Min(), UntilDate = days.Max() }
        : ban.NamesDays() ? ban with { Date = null }
        : ban with { Date = null, FromDate = date, UntilDate = date };

    /// <summary>What the local clock shows in each minute from the start of that date's shift.</summary>
    public static IEnumerable<DateTime> LocalTimes(Settings settings, DateOnly serviceDate, int minutes)
    {
        var (start, zone) = (settings.ShiftStartOn(serviceDate), TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone));
        return Enumerable.Range(0, minutes).Select(minute => TimeZoneInfo.ConvertTime(start.AddMinutes(minute), zone).DateTime);
    }

    public static IReadOnlyList<OpenWindow> Windows(Ban ban) => ban.Hours.Count == 0 ? WholeDay : ban.Hours;

    /// <summary>The day on which the window last opened.</summary>
    public static DateOnly OpeningDay(OpenWindow window, DateTime local) =>
        DateOnly.FromDateTime(local).AddDays(local.TimeOfDay.TotalMinutes < window.Opens ? -1 : 0);

    public static bool Covers(Ban ban, DateOnly day) =>
        day >= (ban.FromDate ?? day) && day <= (ban.UntilDate ?? day) && (ban.Days.Count == 0 || ban.Days.Contains(day.DayOfWeek));

    private static IEnumerable<DateOnly> DaysHeld(Ban ban, Settings settings, DateOnly serviceDate) =>
        from local in LocalTimes(settings, serviceDate, settings.ShiftMinutes())
        from window in Windows(ban)
        where window.Contains((int)local.TimeOfDay.TotalMinutes)
        let day = OpeningDay(window, local)
        where Covers(ban, day)
        select day;
}
