using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>When one ban holds, in minutes from the start of the shift.</summary>
internal sealed class BannedHours
{
    private static readonly OpenWindow[] WholeDay = [new(0, ShiftClock.MinutesPerDay)];

    private readonly double since;

    // By minute, how long it is until the ban next holds: zero while it does.
    private readonly int[] minutesLeft = new int[ShiftClock.Length];

    /// <param name="since">Legs that leave before this minute are exempt.</param>
    public BannedHours(Ban ban, double since, ScenarioFacts facts)
    {
        (Ban, this.since) = (ban, since);
        var next = int.MaxValue;
        var windows = ban.Hours.Count > 0 ? ban.Hours : WholeDay;
        for (var minute = ShiftClock.Length - 1; minute >= 0; minute--)
        {
            foreach (var window in windows)
            {
                next = facts.Clock.IsWithin(window, minute) && (!ban.NamesDays() || IsBannedDay(facts, window, minute)) ? minute : next;
            }

            minutesLeft[minute] = next - minute;
        }
    }

    public Ban Ban { get; }

    /// <summary>The last minute at which a leg that leaves then can arrive without overlapping the ban.</summary>
    public double LatestArrival(double depart) =>
        depart < since ? double.PositiveInfinity : Math.Floor(depart) + minutesLeft[ShiftClock.Wrap((long)Math.Floor(depart))];

    /// <summary>On a clock that is set back by the opening time, the whole window falls on the day on which it opens.</summary>
    private bool IsBannedDay(ScenarioFacts facts, OpenWindow window, int minute)
    {
        var day = DateOnly.FromDateTime(facts.Local(facts.TimeAtMinute(minute)).DateTime.AddMinutes(-window.Opens));
        return !(day < Ban.FromDate) && !(day > Ban.UntilDate) && (Ban.Days.Count == 0 || Ban.Days.Contains(day.DayOfWeek));
    }
}
