using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Works out which fleet a traced truck belongs to.</summary>
internal sealed class TruckFleets
{
    private readonly Scenario city;
    private readonly Traces traces;
    private readonly NameIndex fleetNames;
    private readonly NameIndex truckNames;
    private readonly Dictionary<string, string> fleetByTruck;
    private readonly ILookup<string, string> materialsBySite;

    public TruckFleets(Scenario city, Traces traces, IReadOnlyList<Order> orders)
    {
        fleetByTruck = city.Trucks.Select(truck => (Truck: truck.Plate, truck.Fleet)).Concat(orders.Select(order => (order.Truck, order.Fleet)))
            .DistinctBy(pair => pair.Truck).ToDictionary();
        (this.city, this.traces, fleetNames, truckNames) = (city, traces, new(city.Fleets.Select(fleet => fleet.Id)), new(fleetByTruck.Keys));
        materialsBySite = orders.Where(order => order.Material is not null).Select(order => (Site: order.From, Material: order.Material!))
            .Concat(city.Demand.Select(row => (row.Site, row.Material))).Distinct().ToLookup(pair => pair.Site, pair => pair.Material);
    }

    /// <summary>
    /// The one fleet that the trace, the trucks table, the plan or a name such as diesel-07 gives it. Failing that, every fleet that may
    /// have carried these loads.
    /// </summary>
    public List<Fleet> CandidatesFor(string truck, IReadOnlyList<Haul> hauls)
    {
        string?[] hints =
        [
            traces.Fleets.GetValueOrDefault(truck),
            fleetByTruck.GetValueOrDefault(truckNames.Find(truck) ?? ""),
            truck[..Math.Max(0, truck.LastIndexOf('-'))],
        ];
        var named = hints.OfType<string>().Select(fleetNames.Find).OfType<string>().FirstOrDefault();
        var fleets = city.Fleets.Where(fleet => named is null ? fleet.Trucks > 0 : fleet.Id == named).ToList();
        return fleets.FindAll(fleet => hauls.All(haul => MayHaveCarried(fleet, haul))) is [_, ..] able ? able : fleets;
    }

    private bool MayHaveCarried(Fleet fleet, Haul haul)
    {
        return (haul.From.Site.Carrier is null || haul.From.Site.Carrier == fleet.Carrier)
            && CarriesOneOf([.. materialsBySite[haul.From.Site.Id]])
            && (haul.To?.Site is not { Kind: SiteKind.Facility } facility || CarriesOneOf(facility.Accepts));

        // An empty list means that the site's materials are unknown, or that it takes all.
        bool CarriesOneOf(IReadOnlyList<string> materials) =>
            fleet.Carries.Count == 0 || materials.Count == 0 || fleet.Carries.Intersect(materials, StringComparer.OrdinalIgnoreCase).Any();
    }
}
