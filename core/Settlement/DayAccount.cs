using CwPipeline.Core.Gps;

namespace CwPipeline.Core.Settlement;

/// <summary>Where one service date's tickets and charges stand: the latest entry of each.</summary>
internal sealed class DayAccount
{
    /// <summary>By reference, in the order of their arrival.</summary>
    public OrderedDictionary<string, TicketEntry> Tickets { get; } = [];

    /// <summary>By truck.</summary>
    public Dictionary<string, ChargeEntry> Charges { get; } = [];

    /// <summary>By truck.</summary>
    public Dictionary<string, SampledTrack> Tracks { get; } = [];

    public int HeldCount => Tickets.Values.Count(entry => entry.Status == TicketStatus.Held);

    public void Apply(IEnumerable<TicketEntry> tickets, IEnumerable<ChargeEntry> charges)
    {
        foreach (var entry in tickets)
        {
            Tickets[entry.Reference] = entry;
        }

        foreach (var entry in charges)
        {
            Charges[entry.Truck] = entry;
        }
    }

    /// <returns>Whether it held any fix that is new.</returns>
    public bool Add(SampledTrack track)
    {
        var known = Tracks.GetValueOrDefault(track.Truck);
        Tracks[track.Truck] = known?.With(track) ?? track;
        return Tracks[track.Truck].Steps.Length != known?.Steps.Length;
    }

    /// <summary>Each truck's trips, in order of time.</summary>
    public ILookup<string, TicketEntry> Trips() =>
        Tickets.Values.Where(entry => entry.IsTrip()).OrderBy(entry => entry.Ticket.Time).ToLookup(entry => entry.Ticket.Truck);
}
