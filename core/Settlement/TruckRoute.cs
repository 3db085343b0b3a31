using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>The least that a truck must have driven to earn its tickets.</summary>
internal static class TruckRoute
{
    /// <summary>From the depot, through each load's pickup and drop, and back. A pickup that is not known is left out.</summary>
    /// <param name="trips">In order of time.</param>
    public static IEnumerable<RouteLeg> Of(Fleet fleet, IReadOnlyList<TicketEntry> trips, DayTerms terms)
    {
        List<(string Site, Ticket Ticket, bool IsLoaded)> stops =
        [
            .. trips.SelectMany(trip => trip.Origin() is { } origin
                ? [(origin, trip.Ticket, false), (trip.Ticket.Site, trip.Ticket, true)]
                : new[] { (trip.Ticket.Site, trip.Ticket, false) }),
            (fleet.Depot, trips[^1].Ticket, false),
        ];
        return stops.Select((stop, at) => (Stop: stop, Road: terms.Between[at == 0 ? fleet.Depot : stops[at - 1].Site, stop.Site]))
            .Where(leg => leg.Road is { Km: > 0 } road && !terms.Day.Settings.Rules.IsFree(terms.Sites[road.From].Kind, terms.Sites[road.To].Kind))
            .Select(leg => new RouteLeg(leg.Road!.Value, leg.Stop.Ticket.Time, leg.Stop.IsLoaded ? leg.Stop.Ticket.Tonnes : 0));
    }
}

/// <param name="Around">The time of the nearest ticket.</param>
internal sealed record RouteLeg(Road Road, DateTimeOffset Around, decimal Tonnes);
