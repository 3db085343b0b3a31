using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>The day's breaks in their order, in intervals of the shift. A rest counts as a break if enough of it lies inside the window.</summary>
internal sealed class BreakCalendar(Settings settings, ShiftClock clock)
{
    /// <summary>The start of the rest before a truck's first leg.</summary>
    public const int SinceYesterday = -1;

    private const int Never = int.MaxValue / 2;

    private readonly int step = settings.IntervalMinutes;
    private readonly (int Opens, int Closes, double Minutes)[] breaks =
    [
        .. from rest in settings.Breaks
           let opens = clock.FirstAt(rest.Between.Opens)
           orderby opens
           select (opens, opens + ShiftClock.Length(rest.Between), rest.Minutes),
    ];

    public int Count => breaks.Length;

    /// <summary>The interval in which this break's window opens.</summary>
    public int Opens(int index) => breaks[index].Opens / step;

    /// <summary>The last interval at which a rest can begin and still hold this break. There is no limit after the last break.</summary>
    public int LatestStart(int index) => index < Count ? (int)Math.Floor((breaks[index].Closes - breaks[index].Minutes) / step + 1e-9) : Never;

    /// <summary>The first interval at which a driver who has rested since then has had this break. Never, if that is too late.</summary>
    public int EarliestEnd(int index, int restingSince) => restingSince > LatestStart(index) ? Never : EndEvenIfLate(index, restingSince);

    /// <summary>The same for a driver whom a delay may have kept past the window, and who still needs the rest.</summary>
    public int EndEvenIfLate(int index, int restingSince) =>
        (int)Math.Ceiling((Math.Max(restingSince * step, breaks[index].Opens) + breaks[index].Minutes) / step - 1e-9);

    /// <summary>The breaks that a driver has had after one more rest.</summary>
    public int CountAfterRest(int had, int restingSince, int until)
    {
        while (had < Count && EarliestEnd(had, restingSince) <= until)
        {
            had++;
        }

        return had;
    }
}
