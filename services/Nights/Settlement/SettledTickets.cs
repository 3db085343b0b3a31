using CwPipeline.Core.Settlement;

namespace CwPipeline.Nights.Settlement;

/// <summary>What became of the tickets of one intake.</summary>
/// <param name="Tickets">In the order of the files' rows.</param>
/// <param name="Copies">How many are plain copies. They show as held duplicates, and are not in the ledger again.</param>
internal sealed record SettledTickets(IReadOnlyList<TicketEntry> Tickets, int Copies, IReadOnlyList<Posting> Postings)
{
    /// <summary>The earlier tickets that these caused to be held, or to be priced again.</summary>
    public List<TicketEntry> Corrected() => [.. Postings.SelectMany(posting => posting.Tickets.Where(entry => !posting.Enters(entry)))];

    public TicketCounts Counts()
    {
        var (earlier, paid) = (Corrected(), Tickets.Count(entry => entry.Status == TicketStatus.Paid));
        return new TicketCounts(
            Tickets.Count, paid, Tickets.Count - paid - Copies, Copies, Tickets.Sum(entry => entry.Subsidy()),
            Postings.SelectMany(posting => posting.Charges).Sum(entry => entry.Change().Charges), earlier.Count,
            earlier.Sum(entry => entry.Change().Subsidy),
            Postings.Where(posting => posting.BookedOn != posting.Date).Sum(posting => posting.Tickets.Count));
    }
}

/// <param name="Subsidy">On the tickets that were paid.</param>
/// <param name="Charges">By how much the diesel charges of their dates rose.</param>
/// <param name="Correction">What the corrected tickets add to the subsidy.</param>
/// <param name="Late">The entries that went into the open period, since their own is closed.</param>
internal sealed record TicketCounts(
    int Tickets, int Paid, int Held, int Copies, decimal Subsidy, decimal Charges, int Corrected, decimal Correction, int Late);
