using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>How much of each site's bays and quotas a plan takes up.</summary>
internal sealed class Occupancy(Network network, Plan plan)
{
    private readonly ILookup<int, Leg> legsTo = network.Legs.ToLookup(leg => leg.To);
    private readonly ILookup<string, Order> arrivals = plan.Orders.ToLookup(order => order.To);
    private readonly ILookup<string, Order> departures = plan.Orders.ToLookup(order => order.From);
    private readonly Dictionary<(int Site, int Material), long> kilograms = [];

    /// <summary>The bays in those intervals in which some tour could arrive.</summary>
    public long Slots(int site) => legsTo[site]
        .SelectMany(leg => Enumerable.Range(leg.FirstDeparture + leg.Intervals, leg.LastDeparture - leg.FirstDeparture + 1))
        .Distinct().Sum(interval => (long)network.Sites[site].Bays[interval]);

    public double Share(int site) => arrivals[network.Sites[site].Id].Count() / Math.Max(1.0, Slots(site));

    /// <summary>Whether one more load on this leg would overfill a band or a limit.</summary>
    public bool LacksRoom(Leg leg)
    {
        var payload = network.Fleets[leg.Fleet].PayloadKg;
        return new[] { leg.FromBand, leg.ToBand }.Where(index => index != Network.None).Select(index => network.Bands[index])
                .Any(band => Kg(band.Site, band.Material) + payload > band.MostKg)
            || (leg.Limit != Network.None && network.Limits[leg.Limit] is var limit && Kg(limit.Site, limit.Material) + payload > limit.MostKg);
    }

    /// <summary>Without a material, a facility's intake. Without a site, what all facilities send out.</summary>
    private long Kg(int site, int material)
    {
        if (!kilograms.TryGetValue((site, material), out var kg))
        {
            var orders = site == Network.None
                ? network.Sites.Where(other => other.Kind == SiteKind.Facility).SelectMany(facility => departures[facility.Id])
                : arrivals[network.Sites[site].Id].Concat(material == Network.None ? [] : departures[network.Sites[site].Id]);
            var loads = orders.Where(order => material == Network.None || order.Material == network.Materials[material].Id);
            kg = kilograms[(site, material)] = (long)Math.Round(1000 * loads.Sum(order => order.Tonnes));
        }

        return kg;
    }
}
