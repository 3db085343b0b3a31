using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs;

/// <summary>Arithmetic on the 24-hour clock, where a window may cross midnight. It ignores clock changes, so it is not for planning.</summary>
internal static class DailyWindows
{
    public const int MinutesPerDay = 1440;

    public static int Length(this OpenWindow window) => Between(window.Opens, window.Closes) is > 0 and var minutes ? minutes : MinutesPerDay;

    public static bool Contains(this OpenWindow window, int minuteOfDay) => Between(window.Opens, minuteOfDay) < window.Length();

    public static bool Overlaps(this OpenWindow window, OpenWindow other) => window.Contains(other.Opens) || other.Contains(window.Opens);

    /// <summary>The minutes from one time of day until the clock next shows another.</summary>
    public static int Between(int from, int until) => (((until - from) % MinutesPerDay) + MinutesPerDay) % MinutesPerDay;

    public static int ShiftMinutes(this Settings settings) => settings.Horizon() * settings.IntervalMinutes;

    /// <summary>The shift's hours: all day, if it is that long.</summary>
    public static OpenWindow ShiftWindow(this Settings settings)
    {
        var start = (settings.ShiftStart.Hour * 60) + settings.ShiftStart.Minute;
        return new OpenWindow(start, (start + Math.Min(settings.ShiftMinutes(), MinutesPerDay)) % MinutesPerDay);
    }
}
