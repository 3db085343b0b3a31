using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>How much of each site's bay capacity and tonnage limits a plan uses.</summary>
internal sealed class Occupancy(Network network, Plan plan)
{
    private readonly ILookup<int, Leg> legsTo = network.Legs.Where(leg => !leg.IsBreak).ToLookup(leg => leg.To);
    private readonly ILookup<string, Order> arrivals = plan.Orders.ToLookup(order => order.To);
    private readonly ILookup<string, Order> departures = plan.Orders.ToLookup(order => order.From);
    private readonly Dictionary<(int Site, int Material), long> movedKg = [];

    /// <summary>How many arrivals the site can take: its bays, summed over the intervals in which a truck can be there, per service.</summary>
    public long BaySlots(int site) => legsTo[site]
        .Select(leg => (First: leg.FirstDeparture + leg.Intervals, End: leg.LastDeparture + leg.Lead)).Distinct()
        .SelectMany(span => Enumerable.Range(span.First, span.End - span.First))
        .Distinct().Sum(interval => (long)network.Sites[site].Bays[interval]) / network.Sites[site].ServiceIntervals;

    public double BayUtilization(int site) => arrivals[network.Sites[site].Id].Count() / Math.Max(1.0, BaySlots(site));

    /// <summary>Whether one more load on this leg would exceed the top of a demand band, or an intake or stock limit.</summary>
    public bool LacksCapacity(Leg leg)
    {
        var payload = network.Fleets[leg.Fleet].PayloadKg;
        return new[] { leg.FromBand, leg.ToBand }.Where(index => index != Network.None).Select(index => network.Bands[index])
                .Any(band => MovedKg(band.Site, band.Material) + payload > band.MostKg)
            || (leg.Limit != Network.None && network.Limits[leg.Limit] is var limit && MovedKg(limit.Site, limit.Material) + payload > limit.MostKg);
    }

    /// <summary>
    /// The kilograms of a material moved to or from a site. With no material, a facility's whole intake. With no site, what all facilities
    /// send out.
    /// </summary>
    private long MovedKg(int site, int material)
    {
        if (!movedKg.TryGetValue((site, material), out var kg))
        {
            var orders = site == Network.None
                ? network.Sites.Where(other => other.Kind == SiteKind.Facility).SelectMany(facility => departures[facility.Id])
                : arrivals[network.Sites[site].Id].Concat(material == Network.None ? [] : departures[network.Sites[site].Id]);
            var loads = orders.Where(order => material == Network.None || order.Material == network.Materials[material].Id);
            kg = movedKg[(site, material)] = (long)Math.Round(1000 * loads.Sum(order => order.Tonnes));
        }

        return kg;
    }
}
