namespace CwPipeline.Domain.Networks;

/// <summary>A drive that one fleet can make. It stands for one arc at each departure interval in its window.</summary>
/// <param name="Intervals">The driving time.</param>
/// <param name="Lead">
/// Intervals from departure until the truck is free again: driving and service. On the way home it is the part that must
/// fit in the shift, which is none under the paper's rules.
/// </param>
/// <param name="Margin">The carrier's profit before fees and bonuses. A leg out of the depot bears the truck's fixed cost.</param>
/// <param name="FromBand">The production site's band that the load counts towards.</param>
/// <param name="ToBand">The backfill site's band that the load counts towards.</param>
/// <param name="Limit">The intake or stock limit that the load counts towards.</param>
public sealed record Leg(
    int Fleet,
    int From,
    int To,
    int Material,
    int Intervals,
    int Lead,
    int FirstDeparture,
    int LastDeparture,
    double Km,
    double Margin,
    double Pollution,
    int FromBand,
    int ToBand,
    int Limit)
{
    public bool IsLoaded() => Material != Network.None;
}
