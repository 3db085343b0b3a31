namespace CwPipeline.Domain.Scenarios;

/// <summary>Where tariff periods begin and end: weeks on Monday, and months on the first.</summary>
internal static class TariffCalendar
{
    /// <summary>The first date of the period that holds this one.</summary>
    public static DateOnly StartOf(this TariffPeriod period, DateOnly date) => period switch
    {
        TariffPeriod.Weekly => date.AddDays(-(((int)date.DayOfWeek + 6) % 7)),
        TariffPeriod.Monthly => date.AddDays(1 - date.Day),
        _ => date,
    };

    /// <summary>The first date of the period after the one that holds this date.</summary>
    public static DateOnly NextStart(this TariffPeriod period, DateOnly date) => period switch
    {
        TariffPeriod.Weekly => period.StartOf(date).AddDays(7),
        TariffPeriod.Monthly => period.StartOf(date).AddMonths(1),
        _ => date.AddDays(1),
    };

    /// <summary>The date in the city at this instant.</summary>
    public static DateOnly DateAt(this Settings settings, DateTimeOffset time) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeBySystemTimeZoneId(time, settings.TimeZone).DateTime);
}
