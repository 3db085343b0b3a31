using Cronos;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Scheduling;

/// <summary>
/// When each service date is planned. It computes each date's time instead of reacting to cron ticks, so a
/// daylight-saving change can neither skip a date nor start one twice.
/// </summary>
internal sealed class Schedule(CronExpression cron)
{
    public static Schedule Parse(string text) => CronExpression.TryParse(text, out var cron)
        ? new Schedule(cron)
        : throw new BadInputException($"the configuration's Cw:Schedule is '{text}', and must be a cron expression such as '0 20 * * *'");

    /// <summary>
    /// The first cron tick between the start of the previous day's shift and the start of this date's. Null if there
    /// is none, in which case no feed is expected.
    /// </summary>
    public DateTimeOffset? TickFor(DateOnly date, Settings settings)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone);
        var tick = cron.GetNextOccurrence(settings.ShiftStartOn(date.AddDays(-1)), zone, inclusive: true);
        return tick < settings.ShiftStartOn(date) ? tick : null;
    }

    /// <summary>A date that has a feed but no tick is planned a day ahead.</summary>
    public DateTimeOffset DueAt(DateOnly date, Settings settings) => TickFor(date, settings) ?? settings.ShiftStartOn(date.AddDays(-1));
}
