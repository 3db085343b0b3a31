namespace CwPipeline.Domain.Networks;

/// <summary>
/// A drive between two sites that one fleet can make, empty or with one material. It represents one arc of the time-space network for each
/// departure interval from <paramref name="FirstDeparture"/> to <paramref name="LastDeparture"/>.
/// </summary>
/// <param name="Intervals">The driving time, in intervals.</param>
/// <param name="Lead">
/// Intervals from departure until the truck can leave again: driving plus service. For a leg to the depot, the intervals that must fit
/// within the shift, which is zero under the paper's rules.
/// </param>
/// <param name="Margin">The carrier's profit on the leg before the scheme. A leg out of the depot includes the truck's fixed cost.</param>
/// <param name="Pollution">Litres of diesel, plus the pollution from treating the load.</param>
/// <param name="FromBand">The production site's band that the load counts towards.</param>
/// <param name="ToBand">The backfill site's band that the load counts towards.</param>
/// <param name="Limit">The intake or stock limit that the load counts towards.</param>
/// <remarks>
/// Fleets, sites, materials, bands and limits are indices into the lists of the <see cref="Network"/>, or <see cref="Network.None"/> where
/// they do not apply.
/// </remarks>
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
    /// <summary>The breaks that the driver has had before the leg.</summary>
    internal int FromLayer { get; init; }

    /// <summary>The breaks that the driver has had after it.</summary>
    internal int ToLayer { get; init; }

    /// <summary>What it takes from a battery.</summary>
    internal double Kwh { get; init; }

    /// <summary>A break is a leg that stays at its site, takes no bay, and leads to the next layer.</summary>
    internal bool IsBreak => From == To;

    public bool IsLoaded() => Material != Network.None;
}
