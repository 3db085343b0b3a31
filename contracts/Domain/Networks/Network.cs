using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Networks;

/// <summary>
/// The time-space network of one day: the solver's whole input, with the scenario's rules turned into numbers. Times are interval numbers
/// counted from <paramref name="Start"/>. Sites, fleets, materials, bands and limits are referred to by index.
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

    /// <summary>The trucks' state, if this is a replan. <see cref="NetworkSite.Bays"/> then counts only the bays that new legs may use.</summary>
    public Handover? Handover { get; init; }

    /// <summary>
    /// Set if the day uses rules of the road. Traffic, bans and breaks cut each leg into many, so a network is stored without them,
    /// and the solver applies them from this scenario.
    /// </summary>
    public Scenario? Scenario { get; init; }

    /// <summary>Whether those rules have been applied. A leg may then be driven only within its window of departures.</summary>
    internal bool HasRoadRules { get; init; }

    /// <summary>The copies of each site: one for each number of breaks that a driver can have had.</summary>
    internal int Layers { get; init; } = 1;

    /// <summary>The kilometres of a leg on which a diesel charge is paid. Only the paper's rules allow no waiting.</summary>
    internal double ChargedKm(Leg leg) =>
        (AllowsWaiting ? RuleSet.Operations : RuleSet.Paper).IsFree(Sites[leg.From].Kind, Sites[leg.To].Kind) ? 0 : leg.Km;

    internal double MarketFee(int facility, int material) => Sites[facility].MarketFees?[material] ?? Materials[material].MarketFee;

    /// <summary>The interval that begins at this time, which must lie on the grid.</summary>
    internal int IntervalOf(DateTimeOffset time) => (int)Math.Round((time - Start).TotalMinutes / IntervalMinutes);

    internal DateTimeOffset TimeOf(int interval) => Start.AddMinutes(interval * IntervalMinutes);

    /// <summary>The number of arcs: one for each leg and departure interval.</summary>
    public long Arcs() => Legs.Sum(leg => leg.LastDeparture - leg.FirstDeparture + 1L);
}

/// <summary>A site, with its capacity over time.</summary>
/// <param name="Bays">How many trucks can be in service in each interval: none while the site is closed. Empty for a depot.</param>
public sealed record NetworkSite(string Id, SiteKind Kind, IReadOnlyList<int> Bays)
{
    /// <summary>The market fees of a facility that has its own, by material. Null means <see cref="NetworkMaterial.MarketFee"/>.</summary>
    public IReadOnlyList<double>? MarketFees { get; init; }

    /// <summary>For how many intervals a truck holds a bay.</summary>
    internal int ServiceIntervals { get; init; } = 1;

    /// <summary>What one call at a charger adds to a battery, up to full.</summary>
    internal double RechargeKwh { get; init; }
}

/// <summary>A fleet of identical trucks.</summary>
/// <param name="Depot">An index into <see cref="Network.Sites"/>.</param>
public sealed record NetworkFleet(string Id, int Trucks, long PayloadKg, int Depot)
{
    /// <summary>A full battery less its reserve. Null without a battery.</summary>
    internal double? UsableKwh { get; init; }

    /// <summary>The plates of the trucks in service. Null if the trucks go by numbers.</summary>
    internal IReadOnlyList<string>? Plates { get; init; }
}

/// <summary>A material, with its treatment fee per tonne when no scheme sets one.</summary>
public sealed record NetworkMaterial(string Id, double MarketFee);

/// <summary>
/// A demand row as a range: the least and the most kilograms of a material that leave a production site, or reach a backfill site.
/// </summary>
public sealed record Band(int Site, int Material, long LeastKg, long MostKg);

/// <summary>
/// A cap on the day's kilograms: either one facility's intake, or the stock of one material that facilities send to backfill. The index
/// that does not apply is <see cref="Network.None"/>.
/// </summary>
public sealed record Limit(int Site, int Material, long MostKg);
