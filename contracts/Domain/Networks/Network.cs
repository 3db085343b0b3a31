using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Networks;

/// <summary>
/// The time-space network of one day: all that a solver needs, with the rules already turned into numbers.
/// Times are intervals from <paramref name="Start"/>. Sites, fleets, materials, bands and limits are named by index.
/// </summary>
/// <param name="Horizon">The shift's length in intervals.</param>
/// <param name="AllowsWaiting">Whether a truck may stay at a site after its service.</param>
public sealed record Network(
    DateTimeOffset Start,
    int IntervalMinutes,
    int Horizon,
    bool AllowsWaiting,
    IReadOnlyList<NetworkSite> Sites,
    IReadOnlyList<NetworkFleet> Fleets,
    IReadOnlyList<NetworkMaterial> Materials,
    IReadOnlyList<Band> Bands,
    IReadOnlyList<Limit> Limits,
    IReadOnlyList<Leg> Legs)
{
    /// <summary>The index that stands for no material, band or limit.</summary>
    public const int None = -1;

    /// <summary>Set on a day that is being planned again. The bays are then those that new legs may use.</summary>
    public Handover? Handover { get; init; }

    /// <summary>How many departures all legs have together.</summary>
    public long Arcs() => Legs.Sum(leg => leg.LastDeparture - leg.FirstDeparture + 1L);
}

/// <param name="Bays">How many trucks may arrive in each interval: none while the site is closed. Empty for a depot.</param>
public sealed record NetworkSite(string Id, SiteKind Kind, IReadOnlyList<int> Bays);

public sealed record NetworkFleet(string Id, int Trucks, long PayloadKg, int Depot);

public sealed record NetworkMaterial(string Id, double MarketFee);

/// <summary>The least and most that must leave a production site, or reach a backfill site.</summary>
public sealed record Band(int Site, int Material, long LeastKg, long MostKg);

/// <summary>A cap on the day's total: one facility's intake, or one material's stock sent from facilities to backfill.</summary>
public sealed record Limit(int Site, int Material, long MostKg);
