using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>A truck's trace cut down to two fixes a minute: small enough to keep as the evidence for a payment.</summary>
/// <param name="Start">The time of the first fix, in Unix seconds.</param>
/// <param name="Steps">Three numbers a fix, each as its difference from the fix before: seconds, and latitude and longitude to about a metre.</param>
internal sealed record SampledTrack(string Truck, long Start, int[] Steps)
{
    /// <summary>Over a longer gap between fixes, the trace says nothing of where the truck was.</summary>
    private const double MaxGapSeconds = 900;

    /// <summary>How far a weighbridge's clock may be from the tracker's.</summary>
    private const double ClockErrorSeconds = 300;

    private const double TopMetresPerSecond = 20;
    private const double MaxStraightSeconds = 120;
    private const int SampleSeconds = 30;
    private const int FixUnitsPerStep = 100;

    /// <param name="fixes">In order of time.</param>
    public static SampledTrack Of(string truck, IEnumerable<Fix> fixes)
    {
        // Samples follow the clock, so that two exports which overlap give the same ones.
        var samples = fixes.Select(fix => (Seconds: fix.Milliseconds / 1000, North: fix.North / FixUnitsPerStep, East: fix.East / FixUnitsPerStep))
            .DistinctBy(fix => fix.Seconds / SampleSeconds).ToList();
        var steps = samples.Zip(
            samples.Prepend(samples[0] with { North = 0, East = 0 }),
            (fix, last) => new[] { (int)(fix.Seconds - last.Seconds), fix.North - last.North, fix.East - last.East });
        return new SampledTrack(truck, samples[0].Seconds, [.. steps.SelectMany(step => step)]);
    }

    public SampledTrack With(SampledTrack other) => Of(Truck, Fixes().Concat(other.Fixes()).Order());

    public IEnumerable<Fix> Fixes()
    {
        var (seconds, north, east) = (Start, 0, 0);
        for (var at = 0; at < Steps.Length; at += 3)
        {
            (seconds, north, east) = (seconds + Steps[at], north + Steps[at + 1], east + Steps[at + 2]);
            yield return new Fix(1000 * seconds, north * FixUnitsPerStep, east * FixUnitsPerStep);
        }
    }

    /// <summary>How many times the tracker fell silent for so long that the truck could have been anywhere.</summary>
    public int GapCount() => Fixes().Zip(Fixes().Skip(1)).Count(IsGap);

    public bool Covers(DateTimeOffset time) => StepsAround(time, 0) is [_, ..] steps && !steps.TrueForAll(IsGap);

    /// <summary>How far from a place the truck was at a time. Null unless the trace rules out that it was there at about that time.</summary>
    public double? MetresAway(GeoPoint place, DateTimeOffset time, double siteMetres)
    {
        var steps = StepsAround(time, ClockErrorSeconds);
        return Covers(time) && !steps.Exists(step => IsGap(step) || CouldPass(step.From, step.To))
            ? Fix.Metres(place, steps.MinBy(step => Math.Abs((step.From.Time - time).Ticks)).From.Point)
            : null;

        bool CouldPass(Fix from, Fix to) =>
            Fix.Metres(place, from.Point) + Fix.Metres(place, to.Point) <= 2 * siteMetres + TopMetresPerSecond * from.SecondsTo(to);
    }

    /// <summary>The distance driven. Wandering within a stop's radius is GPS error, and the road across a gap is longer than the line.</summary>
    public double Km(Settings settings)
    {
        var fixes = Fixes().ToList();
        var (metres, anchor) = (0.0, fixes[0]);
        foreach (var (previous, fix) in fixes.Zip(fixes.Skip(1)))
        {
            if (anchor.MetresTo(fix) is var moved && moved > settings.Gps.StopMetres)
            {
                (metres, anchor) = (metres + moved * (previous.SecondsTo(fix) > MaxStraightSeconds ? settings.DetourFactor : 1), fix);
            }
        }

        return metres / 1000;
    }

    private static bool IsGap((Fix From, Fix To) step) => step.From.SecondsTo(step.To) > MaxGapSeconds;

    private List<(Fix From, Fix To)> StepsAround(DateTimeOffset time, double seconds)
    {
        var (first, last) = (time.AddSeconds(-seconds).ToUnixTimeMilliseconds(), time.AddSeconds(seconds).ToUnixTimeMilliseconds());
        var steps = Fixes().Zip(Fixes().Skip(1));
        return [.. steps.SkipWhile(step => step.Second.Milliseconds < first).TakeWhile(step => step.First.Milliseconds <= last)];
    }
}
