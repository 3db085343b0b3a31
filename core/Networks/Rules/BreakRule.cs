using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>
/// Drivers' breaks, as layers: a node is a site and the number of breaks that the driver has had. A layer ends when its next break can no longer
/// begin, so layers overlap only inside a window, and every path from the depot and back has had every break.
/// </summary>
internal sealed class BreakRule(BreakCalendar calendar, IReadOnlyList<NetworkSite> sites, int horizon) : ILegRule
{
    public int Layers { get; } = 1 + Enumerable.Range(0, calendar.Count).Count(index => calendar.EarliestEnd(index, 0) < horizon);

    /// <summary>A copy of the leg in each layer in which it still leaves time for the next break.</summary>
    public IEnumerable<Leg> Apply(Leg leg)
    {
        if (calendar.Count == 0)
        {
            return [leg];
        }

        // Rest begins on arrival at a charger or the depot, and elsewhere after the service.
        var untilRest = sites[leg.To].Kind is SiteKind.Charger or SiteKind.Depot ? leg.Intervals : leg.Lead;
        return from layer in Enumerable.Range(0, sites[leg.From].Kind == SiteKind.Depot ? 1 : Layers)
               from each in leg.Within(FirstIntervalOf(layer), horizon).SplitBy<int>(departure =>
                   CountOnLeaving(leg.From, layer, departure) is var had && had < Layers && departure + untilRest <= calendar.LatestStart(had)
                       ? had
                       : null)
               select each.Piece with { FromLayer = layer, ToLayer = each.Key };
    }

    /// <summary>The legs on which a fleet's drivers take each break at each site.</summary>
    public IEnumerable<Leg> BreaksOf(int fleet) =>
        from site in Enumerable.Range(0, sites.Count)
        where sites[site].Kind != SiteKind.Depot
        from layer in Enumerable.Range(0, Layers - 1)
        let rest = new Leg(fleet, site, site, Network.None, 0, 0, calendar.Opens(layer), horizon, 0, 0, 0, Network.None, Network.None, Network.None)
        from each in rest.SplitBy<int>(start => calendar.EarliestEnd(layer, start - RestedAlready(site)) is var end && end < horizon
            ? Math.Max(1, end - start)
            : null)
        select each.Piece with { Lead = each.Key, FromLayer = layer, ToLayer = layer + 1 };

    private int FirstIntervalOf(int layer) => layer == 0 ? 0 : calendar.EarliestEnd(layer - 1, BreakCalendar.SinceYesterday);

    /// <summary>A truck that is free to leave a charger has rested at least while it charged.</summary>
    private int RestedAlready(int site) => sites[site].Kind == SiteKind.Charger ? sites[site].ServiceIntervals : 0;

    private int CountOnLeaving(int site, int layer, int departure) => sites[site].Kind switch
    {
        SiteKind.Depot => calendar.CountAfterRest(0, BreakCalendar.SinceYesterday, departure),
        SiteKind.Charger => calendar.CountAfterRest(layer, departure - RestedAlready(site), departure),
        _ => layer,
    };
}
