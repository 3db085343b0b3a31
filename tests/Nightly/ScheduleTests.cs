using System.Globalization;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Scheduling;

namespace CwPipeline.Tests.Nightly;

public class ScheduleTests
{
    [Theory]
    [InlineData("0 20 * * *", "Asia/Shanghai", "08:00", "2026-03-02", "2026-03-01T20:00+08:00")]
    [InlineData("0 2 * * *", "Asia/Shanghai", "08:00", "2026-03-02", "2026-03-02T02:00+08:00")]
    [InlineData("0 20 * * *", "Asia/Shanghai", "22:00", "2026-03-02", "2026-03-02T20:00+08:00")]
    [InlineData("0 20,23 * * *", "Asia/Shanghai", "08:00", "2026-03-02", "2026-03-01T20:00+08:00")]
    [InlineData("30 2 * * *", "Europe/Berlin", "08:00", "2026-03-29", "2026-03-29T03:00+02:00")]
    [InlineData("30 2 * * *", "Europe/Berlin", "08:00", "2026-10-25", "2026-10-25T02:30+02:00")]
    public void A_date_is_due_at_the_first_tick_before_its_shift(string cron, string zone, string shift, string date, string due) => Assert.Equal(
        DateTimeOffset.Parse(due, CultureInfo.InvariantCulture),
        Schedule.Parse(cron).DueAt(
            DateOnly.Parse(date, CultureInfo.InvariantCulture),
            new Settings { TimeZone = zone, ShiftStart = TimeOnly.Parse(shift, CultureInfo.InvariantCulture) }));

    [Theory]
    [InlineData("Europe/Berlin")]
    [InlineData("America/Santiago")]
    [InlineData("Australia/Lord_Howe")]
    public void A_daily_schedule_gives_every_date_of_the_year_a_tick_of_its_own(string zone)
    {
        foreach (var cron in Enumerable.Range(0, 24).Select(hour => Schedule.Parse($"15 {hour} * * *")))
        {
            var ticks = Enumerable.Range(0, 365).Select(day => cron.TickFor(new DateOnly(2026, 1, 1).AddDays(day), new() { TimeZone = zone }))
                .ToList();

            Assert.DoesNotContain(null, ticks);
            Assert.Distinct(ticks);
        }
    }

    [Fact]
    public void A_date_that_the_schedule_skips_expects_no_feed_but_is_planned_if_it_has_one()
    {
        var (weekdays, sunday, settings) = (Schedule.Parse("0 20 * * SUN-THU"), new DateOnly(2026, 3, 1), new Settings());

        Assert.Null(weekdays.TickFor(sunday, settings));
        Assert.Equal(settings.ShiftStartOn(sunday.AddDays(-1)), weekdays.DueAt(sunday, settings));
    }
}
