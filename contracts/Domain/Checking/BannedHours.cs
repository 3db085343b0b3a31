using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>When one ban holds, in minutes from the start of the shift.</summary>
internal sealed class BannedHours
{
    private readonly double since;

    // By minute, how long it is until the ban next holds: zero while it does.
    private readonly int[] minutesLeft = new int[ShiftClock.Length];

    /// <param name="since">Legs that leave before this minute are exempt.</param>
    public BannedHours(Ban ban, double since, ShiftClock clock)
    {
        (Ban, this.since) = (ban, since);
        var next = int.MaxValue;
        for (var minute = ShiftClock.Length - 1; minute >= 0 && ban.Hours.Count > 0; minute--)
        {
            foreach (var window in ban.Hours)
            {
                next = clock.IsWithin(window, minute) ? minute : next;
            }

            minutesLeft[minute] = next - minute;
        }
    }

    public Ban Ban { get; }

    /// <summary>The last minute at which a leg that leaves then can arrive without overlapping the ban.</summary>
    public double LatestArrival(double depart) =>
        depart < since ? double.PositiveInfinity : Math.Floor(depart) + minutesLeft[ShiftClock.Wrap((long)Math.Floor(depart))];
}
