namespace CwPipeline.Core.Gps;

/// <summary>
/// One truck's fixes in time order, without duplicates, stale fixes and jumps. A jump is a fix too far from its neighbours to have been driven to.
/// </summary>
internal sealed class Track
{
    // A move is impossible if it needs over 160 km/h, after allowing for ordinary GPS error.
    private const double MaxMetresPerSecond = 45;
    private const double ErrorMetres = 200;

    private const int MaxJumpFixes = 5;
    private const int MaxSpeedSamples = 100_000;
    private const double GapSeconds = 300;
    private const double SecondsPerDay = 86_400;
    private const double DefaultMetresPerSecond = 8;

    /// <param name="fixes">Sorted and cleaned in place.</param>
    public Track(List<Fix> fixes)
    {
        Fixes = fixes;
        fixes.Sort();
        var sameTimeJumps = Enumerable.Range(1, fixes.Count - 1)
            .Count(at => fixes[at].Milliseconds == fixes[at - 1].Milliseconds && IsImpossible(at));
        Duplicates = Keep(index => index == 0 || fixes[index].Milliseconds != fixes[index - 1].Milliseconds) - sameTimeJumps;
        var stale = FindStale();
        Stale = Keep(index => !stale.Contains(index));
        var jumps = FindJumps();
        Jumps = Keep(index => !jumps.Contains(index)) + sameTimeJumps;

        var stride = 1 + fixes.Count / MaxSpeedSamples;
        var speeds = Enumerable.Range(1, Math.Max(0, fixes.Count - 1)).Where(at => at % stride == 0)
            .Select(at => fixes[at - 1].MetresTo(fixes[at]) / fixes[at - 1].SecondsTo(fixes[at])).Where(speed => speed > 3).Order().ToList();
        MetresPerSecond = speeds.Count < 10 ? DefaultMetresPerSecond : speeds[speeds.Count / 2];
    }

    public List<Fix> Fixes { get; }

    public int Duplicates { get; }

    public int Jumps { get; }

    public int Stale { get; }

    /// <summary>The truck's median straight-line speed while moving.</summary>
    public double MetresPerSecond { get; }

    /// <summary>The time between a fix and the next that driving does not account for.</summary>
    public double IdleSecondsAfter(int index) =>
        Fixes[index].SecondsTo(Fixes[index + 1]) - Fixes[index].MetresTo(Fixes[index + 1]) / MetresPerSecond;

    /// <summary>
    /// Splits the track at gaps of a day. A piece of only a few fixes is a position that the tracker remembered, and one that lies years
    /// before the longest piece comes from a clock that was reset.
    /// </summary>
    private HashSet<int> FindStale()
    {
        var cuts = Enumerable.Range(0, Fixes.Count + 1)
            .Where(at => at == 0 || at == Fixes.Count || Fixes[at - 1].SecondsTo(Fixes[at]) > SecondsPerDay).ToList();
        var pieces = cuts.Zip(cuts.Skip(1), (start, end) => (Start: start, Count: end - start)).ToList();
        var longest = pieces.MaxBy(piece => piece.Count);
        return
        [
            .. pieces.Where(piece => (piece.Count <= MaxJumpFixes && longest.Count > MaxJumpFixes)
                    || Fixes[piece.Start].SecondsTo(Fixes[longest.Start]) > 2 * 365 * SecondsPerDay)
                .SelectMany(piece => Enumerable.Range(piece.Start, piece.Count)),
        ];
    }

    /// <summary>
    /// Splits the track at impossible moves and at long gaps. Of the two pieces beside an impossible move, the shorter is discarded if it
    /// has only a few fixes.
    /// </summary>
    private HashSet<int> FindJumps()
    {
        var cuts = Enumerable.Range(0, Fixes.Count + 1)
            .Where(at => at == 0 || at == Fixes.Count || IsImpossible(at) || Fixes[at - 1].SecondsTo(Fixes[at]) > GapSeconds).ToList();
        HashSet<int> jumps = [];
        for (var cut = 1; cut < cuts.Count - 1; cut++)
        {
            var (before, after) = (cuts[cut] - cuts[cut - 1], cuts[cut + 1] - cuts[cut]);
            if (IsImpossible(cuts[cut]) && Math.Min(before, after) <= MaxJumpFixes && !jumps.Contains(cuts[cut] - 1))
            {
                jumps.UnionWith(before < after ? Enumerable.Range(cuts[cut - 1], before) : Enumerable.Range(cuts[cut], after));
            }
        }

        return jumps;
    }

    private bool IsImpossible(int arrival) =>
        Fixes[arrival - 1].MetresTo(Fixes[arrival]) > ErrorMetres + MaxMetresPerSecond * Fixes[arrival - 1].SecondsTo(Fixes[arrival]);

    /// <returns>How many were removed.</returns>
    private int Keep(Func<int, bool> isKept)
    {
        var (count, kept) = (Fixes.Count, 0);
        for (var index = 0; index < count; index++)
        {
            if (isKept(index))
            {
                Fixes[kept++] = Fixes[index];
            }
        }

        Fixes.RemoveRange(kept, count - kept);
        return count - kept;
    }
}
