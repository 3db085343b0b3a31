using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Settlement;

/// <summary>All that one service date's tickets are checked against and priced by.</summary>
/// <param name="day">Its demand may be empty.</param>
/// <param name="orders">Null if none are known.</param>
internal sealed class DayTerms(Scenario day, RoadTable roads, Scheme scheme, Plan? orders, bool knowsDemand)
{
    public Scenario Day => day;

    public RoadTable Roads => roads;

    public Scheme Scheme => scheme;

    public Plan? Orders => orders;

    /// <summary>Whether the city has demand for any date. A date that has none of its own then expects no loads.</summary>
    public bool KnowsDemand => knowsDemand;

    /// <summary>Those that are priced by name even if the scheme lists none: the demand's when the terms were fixed.</summary>
    public IReadOnlyList<string> Materials { get => field ??= day.Materials(); init; }

    public ILookup<string, Demand> DemandAt => field ??= day.Demand.ToLookup(row => row.Site);

    public Dictionary<string, Site> Sites => field ??= day.Sites.ToDictionary(site => site.Id);

    public Dictionary<string, Fleet> Fleets => field ??= day.Fleets.ToDictionary(fleet => fleet.Id);

    public RoadLookup Between => field ??= new(day, roads);

    public TruckRegister Trucks => field ??= new(day, orders);

    public TicketPricer Pricer => field ??= new TicketPricer(this);

    /// <summary>These terms with some of their parts replaced.</summary>
    public DayTerms With(Scenario? newDay = null, RoadTable? newRoads = null, Scheme? newScheme = null, Plan? newOrders = null) =>
        new(newDay ?? day, newRoads ?? roads, newScheme ?? scheme, newOrders ?? orders, knowsDemand) { Materials = Materials };

    /// <summary>A facility takes what it lists, and a backfill site what it has asked for that day, if anything.</summary>
    public bool Takes(Site site, string material) => site.Kind == SiteKind.Backfill
        ? !DemandAt.Contains(site.Id) || DemandAt[site.Id].Any(row => row.Material == material || row.Material == Pricer.PricedAs(material))
        : site.Treats(material);

    /// <summary>Adds the sites, fleets and trucks that only the other knows, since a ticket may come after a site has closed.</summary>
    public static Scenario Union(Scenario day, Scenario? other) => other is null ? day : day with
    {
        Sites = [.. day.Sites.UnionBy(other.Sites, site => site.Id)],
        Fleets = [.. day.Fleets.UnionBy(other.Fleets, fleet => fleet.Id)],
        Trucks = [.. day.Trucks.UnionBy(other.Trucks, truck => truck.Plate)],
    };
}
