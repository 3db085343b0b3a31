using System.Runtime.CompilerServices;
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

    /// <summary>The first of these that a leg between the two times overlaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BannedHours? FirstAgainst(BannedHours[] bans, double depart, double arrive)
    {
        var minute = Math.Floor(depart);
        foreach (var hours in bans)
        {
            if (depart >= hours.since && minute + hours.minutesLeft[ShiftClock.Wrap((long)minute)] < arrive)
            {
                return hours;
            }
        }

        return null;
    }
}
