using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Record;

/// <summary>
/// Takes a later setup into a day that has orders: its sites' hours, bays and limits, its trucks and its bans. The settings, the roads
/// and whatever prices a leg stay, since trucks have driven on them.
/// </summary>
internal static class LaterSetup
{
    /// <summary>Whether its sites are still of the kinds that the orders take them for.</summary>
    public static bool Fits(Scenario day, Scenario latest) =>
        day.Sites.Join(latest.Sites, site => site.Id, site => site.Id, (one, other) => one.Kind == other.Kind).All(isSame => isSame);

    /// <param name="latest">The date as the later setup and the feed that stands give it.</param>
    /// <param name="disruptions">Those that stand. The trucks that they name stay in their fleets.</param>
    /// <returns>The day with no replan, and the trucks that have orders but are no longer in service.</returns>
    public static (Scenario Day, List<Truck> TakenOut) Apply(IssuedOrders issued, Scenario latest, IEnumerable<Disruption> disruptions)
    {
        var (day, sites, fleets) = (issued.Day, latest.Sites.ToDictionary(site => site.Id), latest.Fleets.ToDictionary(fleet => fleet.Id));
        var working = issued.Orders.Orders.Select(order => order.Truck).ToHashSet();
        var needed = issued.Orders.Orders.Select(order => (order.Truck, order.Fleet))
            .Concat(disruptions.Where(change => change.Fleet is not null).Select(change => (Truck: change.Subject, Fleet: change.Fleet!)))
            .ToHashSet();

        // A fleet that has begun or ceased to list its trucks keeps the names that its orders use.
        var renamed = day.Fleets.Select(fleet => fleet.Id).Where(fleet => (day.PlatesOf(fleet) is null) != (latest.PlatesOf(fleet) is null))
            .ToHashSet();
        var listed = latest.Trucks.Where(truck => !renamed.Contains(truck.Fleet)).ToList();
        var inService = listed.Where(truck => !truck.OutOfService.Contains(day.Date)).Select(truck => (truck.Plate, truck.Fleet)).ToHashSet();
        var gone = day.Trucks.Where(truck => needed.Contains((truck.Plate, truck.Fleet)) && !renamed.Contains(truck.Fleet))
            .ExceptBy(inService, truck => (truck.Plate, truck.Fleet)).ToList();
        var merged = day with
        {
            Sites = [.. day.Sites.Select(site => Updated(site, sites.GetValueOrDefault(site.Id))).UnionBy(latest.Sites, site => site.Id)],
            Fleets =
            [
                // Trucks that go by numbers cannot be told apart, so such a fleet shrinks only by its spare ones.
                .. day.Fleets.Select(fleet => fleet with
                    {
                        Trucks = Math.Max(needed.Count(truck => truck.Fleet == fleet.Id), fleets.GetValueOrDefault(fleet.Id)?.Trucks ?? 0),
                    })
                    .UnionBy(latest.Fleets, fleet => fleet.Id),
            ],
            Trucks = [.. gone.Concat(day.Trucks.Where(truck => renamed.Contains(truck.Fleet))).UnionBy(listed, truck => truck.Plate)],
            Demand = latest.Demand,
            Bans = latest.Bans,
            Notes = latest.Notes,
            Replan = null,
        };
        var roads = merged.Sites.Count == day.Sites.Count
            ? issued.Roads
            : OfflineRoads.WithNewSites(issued.Roads, day, merged, OfflineRoads.Of(latest));
        return (merged.WithTrucksInService() with { Roads = roads }, gone.FindAll(truck => working.Contains(truck.Plate)));
    }

    /// <summary>A site that the setup has dropped serves no more trucks.</summary>
    private static Site Updated(Site site, Site? latest) => latest is null ? site with { TrucksPerInterval = 0 }
        : latest with
        {
            MarketFee = site.MarketFee,
            PollutionPerTonne = site.PollutionPerTonne,
            ServiceMinutes = site.ServiceMinutes,
            ChargeKw = site.ChargeKw,
        };
}
