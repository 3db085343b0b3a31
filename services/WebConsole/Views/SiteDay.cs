using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>One site's arrivals against its bays.</summary>
/// <param name="Bays">The number of bays in each interval: zero while the site is closed. Empty for a depot.</param>
/// <param name="Arrivals">The number of trucks that arrive in each interval.</param>
/// <param name="InService">The number of trucks that hold a bay in each interval. It differs from the arrivals where service is long.</param>
/// <param name="ChargedKwh">Null unless it is a charger.</param>
internal sealed record SiteDay(
    string Id, string? Name, SiteKind Kind, IReadOnlyList<Demand> Demand, double ShippedTonnes, double ReceivedTonnes,
    IReadOnlyList<int> Bays, IReadOnlyList<int> Arrivals, IReadOnlyList<int> InService, double? ChargedKwh, IReadOnlyList<string> Zones)
{
    public static List<SiteDay> Of(DispatchSchedule schedule, Network network)
    {
        var demand = schedule.Day.Scenario.Demand.ToLookup(row => row.Site);
        var baysOf = network.Sites.ToDictionary(site => site.Id, site => site.Bays);
        return
        [
            .. schedule.Day.Scenario.Sites.Select(site =>
            {
                var (legs, bays) = (schedule.Arrivals[site.Id].Select(arrival => arrival.Leg).ToList(), baysOf[site.Id]);
                var (arriving, served) = (legs.ToLookup(leg => IntervalOf(leg.Arrive)), legs.SelectMany(IntervalsServed).ToLookup(at => at));
                return new SiteDay(
                    site.Id, site.Name, site.Kind, [.. demand[site.Id]], Math.Round(legs.Sum(leg => leg.LoadsTonnes), 3),
                    Math.Round(legs.Sum(leg => leg.Tonnes), 3), bays, [.. bays.Select((_, at) => arriving[at].Count())],
                    [.. bays.Select((_, at) => served[at].Count())],
                    site.Kind == SiteKind.Charger ? Math.Round(legs.Sum(leg => leg.KwhAdded ?? 0), 2) : null, site.Zones);
            }),
        ];

        int IntervalOf(DateTimeOffset time) => (int)((time - network.Start).TotalMinutes / network.IntervalMinutes);

        IEnumerable<int> IntervalsServed(TruckLeg leg) =>
            Enumerable.Range(IntervalOf(leg.Arrive), leg.ServiceEnds is { } end ? IntervalOf(end) - IntervalOf(leg.Arrive) : 1);
    }
}
