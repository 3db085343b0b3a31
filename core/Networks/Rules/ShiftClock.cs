using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>The local time of day at each minute from the start of the shift, through any change of the clocks.</summary>
internal sealed class ShiftClock
{
    /// <summary>The longest shift. Later minutes repeat these.</summary>
    public const int Minutes = 2 * MinutesPerDay;

    private const int MinutesPerDay = 1440;

    private readonly int[] timeOfDay;

    public ShiftClock(Scenario scenario)
    {
        var (start, zone) = (scenario.ShiftStart(), TimeZoneInfo.FindSystemTimeZoneById(scenario.Settings.TimeZone));
        var times = Enumerable.Range(0, Minutes).Select(minute => TimeZoneInfo.ConvertTime(start.AddMinutes(minute), zone));
        timeOfDay = [.. times.Select(time => (int)time.TimeOfDay.TotalMinutes)];
    }

    public static int Length(OpenWindow window) => MinutesPerDay - Since(window.Closes, window.Opens);

    public bool IsWithin(OpenWindow window, int minute) => Since(window.Opens, timeOfDay[minute]) < Length(window);

    /// <summary>The first minute at which the clock shows this time.</summary>
    public int FirstAt(int time) => Array.IndexOf(timeOfDay, time % MinutesPerDay);

    private static int Since(int earlier, int later) => (later - earlier + MinutesPerDay) % MinutesPerDay;
}
