using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// What the local clock shows in each minute from the start of the shift, clock changes included. It covers two days, which is enough
/// for any valid plan. The times of a wrong plan wrap around.
/// </summary>
internal sealed class ShiftClock
{
    public const int MinutesPerDay = 1440;

    public const int Length = 2 * MinutesPerDay;

    private readonly int[] minuteOfDay = new int[Length];

    public ShiftClock(ScenarioFacts facts)
    {
        for (var minute = 0; minute < Length; minute++)
        {
            minuteOfDay[minute] = (int)facts.Local(facts.TimeAtMinute(minute)).TimeOfDay.TotalMinutes;
        }
    }

    public static int Wrap(long minute) => (int)(((minute % Length) + Length) % Length);

    public static int MinutesOf(OpenWindow window) => MinutesPerDay - Since(window.Closes, window.Opens);

    /// <summary>Whether the minutes that start at this time of day lie wholly in the window.</summary>
    public static bool Contains(OpenWindow window, int timeOfDay, int minutes) => Since(window.Opens, timeOfDay) + minutes <= MinutesOf(window);

    public bool IsWithin(OpenWindow window, int minute) => Contains(window, minuteOfDay[minute], 1);

    /// <summary>The first minute from the start of the shift in which the window opens.</summary>
    public int FirstOpening(OpenWindow window) => Array.IndexOf(minuteOfDay, window.Opens % MinutesPerDay);

    private static int Since(int earlier, int later) => (later - earlier + MinutesPerDay) % MinutesPerDay;
}
