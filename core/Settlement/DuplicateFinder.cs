using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Settlement;

/// <summary>Recognises a ticket that has been seen before, under its own number or another.</summary>
/// <param name="numbers">The date on which each number's hash was first seen. It is shared by all the dates of one intake.</param>
internal sealed class DuplicateFinder(Dictionary<ulong, DateOnly> numbers, DateOnly date)
{
    /// <summary>No truck is weighed twice at one site for different loads within this time.</summary>
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(5);

    private readonly Dictionary<(string Truck, string Site), List<TicketEntry>> visits = [];

    public void Add(TicketEntry entry)
    {
        if (!visits.TryGetValue(KeyOf(entry.Ticket), out var entries))
        {
            visits[KeyOf(entry.Ticket)] = entries = [];
        }

        // In order of time, so that a lookup stays quick even if a file gives every row the same truck.
        entries.Insert(FirstAfter(entries, entry.Ticket.Time), entry);
    }

    /// <summary>The entry that this is a plain copy of, as when a file is sent twice.</summary>
    public TicketEntry? Original(Ticket ticket) => Near(ticket, TimeSpan.Zero).FirstOrDefault(known =>
        known.Ticket.Tonnes == ticket.Tonnes && NameIndex.LookupKey(known.Ticket.Number) == NameIndex.LookupKey(ticket.Number));

    /// <summary>Also records its number as seen. A duplicate's own time is in doubt, so that is no evidence against another ticket.</summary>
    public Hold? Check(Ticket ticket) =>
        ticket.NumberHash() is var hash && !numbers.TryAdd(hash, date)
            ? new Hold(HoldReason.Duplicate, $"Its number was seen on another ticket, of {numbers[hash]:O}.")
        : Near(ticket, Window).FirstOrDefault(known => known.IsTrip() || known.Hold?.Reason != HoldReason.Duplicate) is { Ticket: var other }
            ? new Hold(HoldReason.Duplicate, $"Ticket {other.Number} has the same truck at the same site at {other.Time:HH:mm}.")
        : null;

    private static (string, string) KeyOf(Ticket ticket) => (ticket.Truck, ticket.Site);

    private static int FirstAfter(List<TicketEntry> entries, DateTimeOffset time)
    {
        var (low, high) = (0, entries.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = entries[middle].Ticket.Time > time ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>Latest first.</summary>
    private IEnumerable<TicketEntry> Near(Ticket ticket, TimeSpan window)
    {
        var entries = visits.GetValueOrDefault(KeyOf(ticket)) ?? [];
        for (var at = FirstAfter(entries, ticket.Time + window) - 1; at >= 0 && entries[at].Ticket.Time >= ticket.Time - window; at--)
        {
            yield return entries[at];
        }
    }
}
