using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>One site's arrivals against its bays.</summary>
/// <param name="Bays">The number of bays in each interval: zero while the site is closed. Empty for a depot.</param>
/// <param name="Arrivals">The number of trucks that arrive in each interval.</param>
internal sealed record SiteDay(
    string Id, string? Name, SiteKind Kind, IReadOnlyList<Demand> Demand, double ShippedTonnes, double ReceivedTonnes,
    IReadOnlyList<int> Bays, IReadOnlyList<int> Arrivals)
{
    public static List<SiteDay> Of(DispatchSchedule schedule, Network network)
    {
        var demand = schedule.Day.Scenario.Demand.ToLookup(row => row.Site);
        return
        [
            .. schedule.Day.Scenario.Sites.Zip(network.Sites, (site, networkSite) =>
            {
                var legs = schedule.Arrivals[site.Id].Select(arrival => arrival.Leg).ToList();
                var byInterval = legs.ToLookup(leg => (int)((leg.Arrive - network.Start).TotalMinutes / network.IntervalMinutes));
                return new SiteDay(
                    site.Id, site.Name, site.Kind, [.. demand[site.Id]], Math.Round(legs.Sum(leg => leg.LoadsTonnes), 3),
                    Math.Round(legs.Sum(leg => leg.Tonnes), 3), networkSite.Bays,
                    [.. networkSite.Bays.Select((_, interval) => byInterval[interval].Count())]);
            }),
        ];
    }
}
