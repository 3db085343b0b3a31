using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Reporting;

internal sealed record UnservedDemand(string Site, string Material, double Tonnes, string Reason);

/// <summary>Names what stands in the way of each demand that a plan leaves short, from the plainest cause down.</summary>
internal sealed class UnservedReasons(Network network, CheckedPlan plan)
{
    private readonly ILookup<string, Order> arrivals = plan.Plan.Orders.ToLookup(order => order.To);

    public List<UnservedDemand> Explain() =>
        [.. plan.Shortfalls.Select(row => new UnservedDemand(row.Site, row.Material, row.Tonnes, ReasonFor(row)))];

    private string ReasonFor(Shortfall row)
    {
        var (index, band) = network.Bands.Index()
            .First(band => network.Sites[band.Item.Site].Id == row.Site && network.Materials[band.Item.Material].Id == row.Material);
        var legs = network.Legs.Where(leg => leg.FromBand == index || leg.ToBand == index).ToList();
        var fleets = legs.Select(leg => network.Fleets[leg.Fleet]).Distinct().ToList();
        if (network.Fleets.All(fleet => fleet.Trucks == 0))
        {
            return "no fleet has any trucks";
        }

        if (network.Sites[band.Site].Bays.All(bays => bays == 0))
        {
            return "the site has no bay open during the shift";
        }

        if (legs.Count == 0)
        {
            return $"no truck can haul {row.Material} between this site and one that handles it within the shift; " +
                "check the roads, the open hours and what the facilities accept";
        }

        if (AreBaysFull(band.Site))
        {
            return "the site's bays are full whenever a truck can reach it; add bays or open hours";
        }

        if (legs.All(HasNoRoom))
        {
            return $"every site that could exchange {row.Material} with it has reached its daily limit or its demand";
        }

        return fleets.All(fleet => plan.Figures.Trucks[fleet.Id] == fleet.Trucks)
            ? "every truck that can serve the site is in use; add trucks or lengthen the shift"
            : "no spare truck found free bays at both ends of a haul; add bays, open hours or shift time";
    }

    private bool AreBaysFull(int site)
    {
        var taken = arrivals[network.Sites[site].Id]
            .CountBy(order => (int)((order.Arrive - network.Start).TotalMinutes / network.IntervalMinutes))
            .ToDictionary();
        return network.Legs.Where(leg => leg.To == site).All(leg => Enumerable
            .Range(leg.FirstDeparture + leg.Intervals, leg.LastDeparture - leg.FirstDeparture + 1)
            .All(interval => taken.GetValueOrDefault(interval) >= network.Sites[site].Bays[interval]));
    }

    private bool HasNoRoom(Leg leg)
    {
        var payload = network.Fleets[leg.Fleet].PayloadKg;
        return IsFull(leg.FromBand, order => order.From) || IsFull(leg.ToBand, order => order.To)
            || (leg is { Limit: not Network.None, ToBand: Network.None }
                && Kg(arrivals[network.Sites[leg.To].Id]) + payload > network.Limits[leg.Limit].MostKg);

        bool IsFull(int index, Func<Order, string> end) => index != Network.None && network.Bands[index] is var band
            && Kg(plan.Plan.Orders.Where(order => end(order) == network.Sites[band.Site].Id && order.Material == network.Materials[band.Material].Id))
                + payload > band.MostKg;
    }

    private static long Kg(IEnumerable<Order> orders) => (long)Math.Round(1000 * orders.Sum(order => order.Tonnes));
}
