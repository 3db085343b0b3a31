using CwPipeline.Core.Gps;
using CwPipeline.Domain.Checking;

namespace CwPipeline.Core.Settlement.Holds;

/// <summary>What is known about a day when one of its tickets is judged: its terms, its traces, and the tickets that stand before that one.</summary>
internal sealed class DayEvidence(DayTerms terms, DayAccount account)
{
    private readonly Dictionary<string, Ticket> lastTrips = [], twins = [];
    private readonly Dictionary<(string From, string To), double> quickestLoops = [];

    public DayTerms Terms => terms;

    public DemandTally Demand { get; } = new(terms);

    public decimal PayloadOf(TicketEntry entry) => (decimal)terms.Fleets[entry.Fleet!].Payload;

    public SampledTrack? TrackOf(string truck) => account.Tracks.GetValueOrDefault(truck);

    public Ticket? LastTrip(string truck) => lastTrips.GetValueOrDefault(truck);

    public bool WasPaid(TicketEntry entry) => account.WasPaid(entry.Reference);

    public Ticket? TwinOf(TicketEntry entry) => twins.GetValueOrDefault(entry.Reference);

    /// <summary>
    /// The usual driving time from one delivery to the next, by way of its origin, or else of the nearest site where it could load.
    /// </summary>
    public double MinutesBetween(string from, string? origin, string to) =>
        origin is not null ? terms.Between.Minutes(from, origin) + terms.Between.Minutes(origin, to)
        : quickestLoops.TryGetValue((from, to), out var known) ? known
        : quickestLoops[(from, to)] = terms.Day.Sites
            .Where(site => LegRules.IsLoadedLeg(site.Kind, terms.Sites[to].Kind) && terms.Between[site.Id, to] is not null)
            .Select(site => MinutesBetween(from, site.Id, to)).DefaultIfEmpty(terms.Between.Minutes(from, to)).Min();

    /// <summary>Of the tickets of one visit, the first to have come stands. A released correction stands in the place of its original.</summary>
    public void FindTwins(IEnumerable<TicketEntry> dayBefore)
    {
        var (visits, places, standing) = (new Visits(), new Dictionary<(string, string), int>(), new List<(TicketEntry Entry, int Place)>());
        foreach (var (at, entry) in dayBefore.Concat(account.Tickets).Index())
        {
            // With no original here, it comes before all others.
            var key = (entry.Ticket.Number, entry.Ticket.Site);
            if (IsAcceptedCorrection(entry))
            {
                standing.Add((entry, places.GetValueOrDefault(key, -1)));
            }
            else if (entry is { Ticket.Flaws: null, Status: not (TicketStatus.Cancelled or TicketStatus.Replaced) })
            {
                standing.Add((entry, at));
            }

            places.TryAdd(key, at);
        }

        foreach (var (entry, _) in standing.OrderBy(each => each.Place))
        {
            if (visits.Enter(entry.Ticket) is { } twin)
            {
                twins[entry.Reference] = twin;
            }
        }

        // Rejecting it afterwards must not pay its twin, just as rejecting any other ticket does not.
        static bool IsAcceptedCorrection(TicketEntry entry) => entry.Ticket.Flaws is not null && entry
            is { Status: TicketStatus.Paid or TicketStatus.Held, Ruling: not null } or { Status: TicketStatus.Rejected, Ruling.UndoesRelease: true };
    }

    /// <summary>Takes a trip as evidence about the truck's later tickets. Trips must be added in order of time.</summary>
    public void AddTrip(Ticket ticket) => lastTrips[ticket.Truck] = ticket;
}
