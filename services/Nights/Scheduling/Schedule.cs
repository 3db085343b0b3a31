using Cronos;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Scheduling;

/// <summary>
/// When each service date is planned. It goes from the date to its time, and not from a tick to a date,
/// so a skipped or repeated hour can neither lose a date nor start one twice.
/// </summary>
internal sealed class Schedule(CronExpression cron)
{
    public static Schedule Parse(string text) => CronExpression.TryParse(text, out var cron)
        ? new Schedule(cron)
        : throw new BadInputException($"the configuration's Cw:Schedule is '{text}', and must be a cron expression such as '0 20 * * *'");

    /// <summary>The first tick from the start of the day before's shift to the start of this one's. Null if no feed is expected.</summary>
    public DateTimeOffset? TickFor(DateOnly date, Settings settings)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone);
        var tick = cron.GetNextOccurrence(settings.ShiftStartOn(date.AddDays(-1)), zone, inclusive: true);
        return tick < settings.ShiftStartOn(date) ? tick : null;
    }

    /// <summary>A date that has a feed but no tick is planned a day ahead.</summary>
    public DateTimeOffset DueAt(DateOnly date, Settings settings) => TickFor(date, settings) ?? settings.ShiftStartOn(date.AddDays(-1));
}
