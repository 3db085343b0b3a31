using CwPipeline.Core.Gps;
using CwPipeline.Core.Settlement.Holds;

namespace CwPipeline.Core.Settlement;

/// <summary>Where one service date's tickets and charges stand: the latest entry of each.</summary>
internal sealed class DayAccount(DateOnly date)
{
    private readonly OrderedDictionary<string, TicketEntry> tickets = [];

    /// <summary>Each changed ticket's entry in the ledger, which is null for a new ticket.</summary>
    private readonly OrderedDictionary<string, TicketEntry?> posted = [];

    public DateOnly Date => date;

    /// <summary>In the order of their arrival.</summary>
    public IReadOnlyList<TicketEntry> Tickets => tickets.Values;

    /// <summary>By truck.</summary>
    public Dictionary<string, ChargeEntry> Charges { get; } = [];

    /// <summary>By truck.</summary>
    public Dictionary<string, SampledTrack> Tracks { get; } = [];

    public bool HasChanged => posted.Count > 0;

    public int HeldCount => Tickets.Count(entry => entry.Status == TicketStatus.Held);

    public TicketEntry? Find(string reference) => tickets.GetValueOrDefault(reference);

    /// <summary>Whether the ledger has it as paid.</summary>
    public bool WasPaid(string reference) => (posted.TryGetValue(reference, out var old) ? old : Find(reference))?.Status == TicketStatus.Paid;

    /// <summary>Replays entries that the ledger holds.</summary>
    public void Apply(IEnumerable<TicketEntry> entries, IEnumerable<ChargeEntry> charges)
    {
        foreach (var entry in entries)
        {
            tickets[entry.Reference] = entry;
        }

        foreach (var entry in charges)
        {
            Charges[entry.Truck] = entry;
        }
    }

    /// <summary>Adds or changes a ticket.</summary>
    public void Set(TicketEntry entry)
    {
        posted.TryAdd(entry.Reference, Find(entry.Reference));
        tickets[entry.Reference] = entry;
    }

    /// <summary>The entries that the ledger needs to match this account, each taking back what its ticket was paid before.</summary>
    public List<TicketEntry> Changes() =>
    [
        .. from old in posted
           let entry = tickets[old.Key]
           select entry.Reversed == old.Value?.Paid() ? entry : entry with { Reversed = old.Value?.Paid() },
    ];

    /// <returns>Whether it held any fix that is new.</returns>
    public bool Add(SampledTrack track)
    {
        var known = Tracks.GetValueOrDefault(track.Truck);
        Tracks[track.Truck] = known?.With(track) ?? track;
        return Tracks[track.Truck].Steps.Length != known?.Steps.Length;
    }

    /// <summary>Each truck's trips, in order of time. An unpaid ticket whose load was weighed again and paid is no second trip.</summary>
    public ILookup<string, TicketEntry> Trips()
    {
        var (paid, trips) = (new Visits(), Tickets.Where(entry => entry.IsTrip()).ToList());
        trips.FindAll(entry => entry.Status == TicketStatus.Paid).ForEach(entry => paid.Enter(entry.Ticket));
        return trips.Where(entry => entry.Status == TicketStatus.Paid || paid.TwinOf(entry.Ticket) is null)
            .OrderBy(entry => entry.Ticket.Time).ToLookup(entry => entry.Ticket.Truck);
    }
}
