using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>One site's arrivals against its bays.</summary>
/// <param name="Bays">By interval: none while it is closed. Empty for a depot.</param>
/// <param name="Arrivals">By interval.</param>
internal sealed record SiteDay(
    string Id, string? Name, SiteKind Kind, IReadOnlyList<Demand> Demand, double ShippedTonnes, double ReceivedTonnes,
    IReadOnlyList<int> Bays, IReadOnlyList<int> Arrivals)
{
    public static List<SiteDay> Of(DispatchSchedule rota, Network network)
    {
        var demand = rota.Day.Scenario.Demand.ToLookup(row => row.Site);
        return
        [
            .. rota.Day.Scenario.Sites.Zip(network.Sites, (site, calendar) =>
            {
                var legs = rota.Arrivals[site.Id].Select(arrival => arrival.Leg).ToList();
                var byInterval = legs.ToLookup(leg => (int)((leg.Arrive - network.Start).TotalMinutes / network.IntervalMinutes));
                return new SiteDay(
                    site.Id, site.Name, site.Kind, [.. demand[site.Id]], Math.Round(legs.Sum(leg => leg.LoadsTonnes), 3),
                    Math.Round(legs.Sum(leg => leg.Tonnes),
                        3), calendar.Bays, [.. calendar.Bays.Select((_, interval) => byInterval[interval].Count())]);
            }),
        ];
    }
}
