using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Settlement;

/// <summary>What lists and totals need of a posting. It is a thousandth of the posting's size.</summary>
/// <param name="Counts">The tickets of the posting's date, as they stand after it.</param>
/// <param name="Parties">What the posting adds to each statement.</param>
internal sealed record PostingSummary(IReadOnlyList<TicketCount> Counts, IReadOnlyList<PartyTotal> Parties)
{
    public static PostingSummary Of(Posting posting, Scenario day, DayAccount after) => new(
        TicketCount.Of(after.Tickets), LedgerLine.TotalsOf(posting, day));

    /// <summary>All the text by which a search finds the posting's tickets.</summary>
    public static string WordsOf(Posting posting) =>
        string.Join('\n', posting.Tickets.SelectMany(entry => TicketFilter.WordsOf(entry.Ticket)).Distinct()).ToUpperInvariant();
}

/// <summary>All that a list can select tickets by, apart from their dates and text.</summary>
internal readonly record struct TicketKind(string? Carrier, TicketStatus Status, HoldReason? Reason)
{
    public static TicketKind Of(TicketEntry entry) => new(entry.Carrier, entry.Status, entry.Hold?.Reason);
}

internal sealed record TicketCount(TicketKind Kind, int Count)
{
    public static List<TicketCount> Of(IEnumerable<TicketEntry> tickets) =>
        [.. tickets.CountBy(TicketKind.Of).Select(kind => new TicketCount(kind.Key, kind.Value))];
}
