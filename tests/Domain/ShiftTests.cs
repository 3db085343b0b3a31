using System.Globalization;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Domain;

public class ShiftTests
{
    [Theory]
    [InlineData("Asia/Shanghai", "2026-03-02 08:00", "2026-03-02 00:00")]
    [InlineData("Europe/Berlin", "2026-03-29 02:30", "2026-03-29 01:30")]
    [InlineData("Europe/Berlin", "2026-10-25 02:30", "2026-10-25 00:30")]
    public void A_skipped_or_repeated_start_takes_the_offset_before_the_clock_change(string zone, string local, string utc)
    {
        var (date, time) = DateTime.Parse(local, CultureInfo.InvariantCulture);
        var scenario = TinyDay.Scenario.WithSettings(settings => settings with { TimeZone = zone, ShiftStart = time }) with { Date = date };

        Assert.Equal(DateTime.Parse(utc, CultureInfo.InvariantCulture), scenario.ShiftStart().UtcDateTime);
    }
}
