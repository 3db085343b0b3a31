using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using static CwPipeline.Domain.Scenarios.SiteKind;

namespace CwPipeline.Core.Networks;

/// <summary>Lists and prices the legs that the rules allow, whatever the time of day.</summary>
internal sealed class LegCatalogue
{
    private readonly Scenario scenario;
    private readonly TonnageLimits limits;
    private readonly List<(int From, int To, Road Road)> roads;

    public LegCatalogue(Scenario scenario, RoadTable table, TonnageLimits limits)
    {
        (this.scenario, this.limits) = (scenario, limits);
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
    /// Extra empty legs from these sites, which only a replan may use: from one production site to another, and from anywhere to the depot.
    /// </summary>
    public IEnumerable<Leg> Diversions(int fleet, IReadOnlySet<string> origins) =>
        from road in roads
        where origins.Contains(road.Road.From) && road.From != road.To
        where road.Road.To == scenario.Fleets[fleet].Depot
            || (scenario.Sites[road.From].Kind, scenario.Sites[road.To].Kind) is (Production, Production)
        let leg = CreateLeg(fleet, road.From, road.To, Network.None, road.Road)
        select leg with { LastDeparture = leg.LastDeparture - leg.Lead };

    /// <summary>The materials that may go between two sites: <see cref="Network.None"/> for an empty leg, and nothing if no leg is allowed.</summary>
    private IEnumerable<int> AllowedMaterials(Fleet fleet, int from, int to) => (scenario.Sites[from], scenario.Sites[to]) switch
    {
        ({ Kind: Production }, { Kind: Backfill or Facility }) or ({ Kind: Facility }, { Kind: Backfill }) =>
            Enumerable.Range(0, limits.Materials.Count).Where(material => Handles(from, material) && Handles(to, material)),
        ({ Kind: Backfill or Facility }, { Kind: Production }) or ({ Kind: Backfill }, { Kind: Facility }) => [Network.None],
        ({ Kind: Depot } depot, { Kind: Production or Facility }) when depot.Id == fleet.Depot => [Network.None],
        ({ Kind: Backfill or Facility }, { Kind: Depot } depot) when depot.Id == fleet.Depot => [Network.None],
        _ => [],
    };

    private bool Handles(int site, int material) => scenario.Sites[site] is { Kind: Facility } facility
        ? facility.Treats(limits.Materials[material])
        : limits.BandOf(site, material) != Network.None;

    private Leg CreateLeg(int fleetIndex, int from, int to, int material, Road road)
    {
        var (settings, fleet, origin, destination) = (scenario.Settings, scenario.Fleets[fleetIndex], scenario.Sites[from], scenario.Sites[to]);
        var minutes = road.Minutes ?? road.Km / settings.SpeedKmh * 60;
        var intervals = Math.Max(1, (int)Math.Ceiling(minutes / settings.IntervalMinutes - 1e-9));
        var isLoaded = material != Network.None;
        var tonnes = isLoaded ? fleet.Payload : 0;
        var isFreeDepotLeg = settings.Rules == RuleSet.Paper && (origin.Kind == Depot || destination.Kind == Depot);

        var margin = tonnes * settings.HaulPricePerTonne
            - (origin.Kind == Depot ? fleet.FixedCost : 0)
            - (isFreeDepotLeg ? 0 : fleet.DrivingCostPerHour * intervals * settings.IntervalMinutes / 60);
        var speed = road.Km > 0 && minutes > 0 ? road.Km / minutes * 60 : settings.SpeedKmh;
        var litres = isFreeDepotLeg || fleet.Power == Power.Electric
            ? 0
            : settings.Emissions.DieselLitres(road.Km, fleet.EmptyWeight + tonnes, speed);

        return new Leg(
            fleetIndex,
            from,
            to,
            material,
            intervals,
            Lead: destination.Kind != Depot ? intervals + 1 : isFreeDepotLeg ? 0 : intervals,
            FirstDeparture: 0,
            LastDeparture: settings.Horizon(),
            road.Km,
            margin,
            Pollution: litres + (destination.Kind == Facility ? tonnes * destination.PollutionPerTonne : 0),
            limits.BandOf(from, material),
            limits.BandOf(to, material),
            Limit: !isLoaded ? Network.None
                : origin.Kind == Facility ? limits.StockLimitOf(material)
                : limits.IntakeLimitOf(to));
    }
}
