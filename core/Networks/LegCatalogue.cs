using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using static CwPipeline.Domain.Scenarios.SiteKind;

namespace CwPipeline.Core.Networks;

/// <summary>Lists and prices the legs that the rules allow, whatever the time of day.</summary>
internal sealed class LegCatalogue
{
    private readonly Scenario scenario;
    private readonly TonnageLimits limits;
    private readonly LegPricer pricer;
    private readonly List<(int From, int To, Road Road)> roads;

    public LegCatalogue(Scenario scenario, RoadTable table, TonnageLimits limits)
    {
        (this.scenario, this.limits, pricer) = (scenario, limits, new LegPricer(scenario));
        var index = scenario.Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        roads = [.. table.Roads.Select(road => (index[road.From], index[road.To], road))];
        roads.Sort((a, b) => a.From != b.From ? a.From - b.From : a.To - b.To);
    }

    /// <summary>The fleet's legs, ordered by origin.</summary>
    public IEnumerable<Leg> LegsOf(int fleet) =>
        from road in roads
        from material in AllowedMaterials(scenario.Fleets[fleet], road.From, road.To)
        let leg = CreateLeg(fleet, road.From, road.To, material, road.Road)
        where leg.Limit == Network.None || limits.Limits[leg.Limit].MostKg >= TonnageLimits.PayloadKg(scenario.Fleets[fleet])
        select leg;

    /// <summary>
    /// Extra empty legs from these sites, which only a replan may use: from one production site to another, and from anywhere to
    /// a charger or the depot.
    /// </summary>
    public IEnumerable<Leg> Diversions(int fleet, IReadOnlySet<string> origins) =>
        from road in roads
        where origins.Contains(road.Road.From) && road.From != road.To
        where road.Road.To == scenario.Fleets[fleet].Depot
            || (scenario.Sites[road.From].Kind, scenario.Sites[road.To].Kind) is (Production, Production)
            || (scenario.Sites[road.To].Kind == Charger && scenario.Fleets[fleet].BatteryKwh is not null)
        let leg = CreateLeg(fleet, road.From, road.To, Network.None, road.Road)
        select leg with { LastDeparture = leg.LastDeparture - leg.Lead };

    /// <summary>Whether an ordinary day allows the fleet a leg between these sites, with this material or else empty.</summary>
    public bool Allows(int fleet, int from, int to, string? material) => AllowedMaterials(scenario.Fleets[fleet], from, to)
        .Any(allowed => allowed == Network.None ? material is null : limits.Materials[allowed] == material);

    /// <summary>The materials that may go between two sites: <see cref="Network.None"/> for an empty leg, and nothing if no leg is allowed.</summary>
    private IEnumerable<int> AllowedMaterials(Fleet fleet, int from, int to) => (scenario.Sites[from], scenario.Sites[to]) switch
    {
        ({ Kind: Production }, { Kind: Backfill or Facility }) or ({ Kind: Facility }, { Kind: Backfill }) =>
            Enumerable.Range(0, limits.Materials.Count).Where(material => MayLoad(fleet, from, material) && Handles(to, material)),
        ({ Kind: Backfill or Facility }, { Kind: Production }) or ({ Kind: Backfill }, { Kind: Facility }) => [Network.None],
        ({ Kind: Depot } depot, { Kind: Production or Facility }) when depot.Id == fleet.Depot => [Network.None],
        ({ Kind: Backfill or Facility }, { Kind: Depot } depot) when depot.Id == fleet.Depot => [Network.None],
        ({ Kind: Backfill or Facility }, { Kind: Charger }) or ({ Kind: Charger }, { Kind: Production or Facility })
            when fleet.BatteryKwh is not null => [Network.None],
        ({ Kind: Charger }, { Kind: Depot } depot) when fleet.BatteryKwh is not null && depot.Id == fleet.Depot => [Network.None],
        _ => [],
    };

    private bool MayLoad(Fleet fleet, int site, int material) => Handles(site, material)
        && (scenario.Sites[site].Carrier is not { } carrier || carrier == fleet.Carrier)
        && (fleet.Carries.Count == 0 || fleet.Carries.Contains(limits.Materials[material]));

    private bool Handles(int site, int material) => scenario.Sites[site] is { Kind: Facility } facility
        ? facility.Treats(limits.Materials[material])
        : limits.BandOf(site, material) != Network.None;

    private Leg CreateLeg(int fleetIndex, int from, int to, int material, Road road)
    {
        var (origin, isLoaded) = (scenario.Sites[from], material != Network.None);
        var limit = !isLoaded ? Network.None : origin.Kind == Facility ? limits.StockLimitOf(material) : limits.IntakeLimitOf(to);
        var unpriced = new Leg(
            fleetIndex, from, to, material, Intervals: 0, Lead: 0, FirstDeparture: 0, LastDeparture: scenario.Settings.Horizon(), road.Km,
            Margin: 0, Pollution: 0, limits.BandOf(from, material), limits.BandOf(to, material), limit);
        return pricer.Price(unpriced, pricer.FreeFlowMinutes(road));
    }
}
