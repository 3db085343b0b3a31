using CwPipeline.Core.Settlement;
using CwPipeline.Platform.Alerts;

namespace CwPipeline.Nights.Settlement;

/// <summary>What became of the tickets of one intake.</summary>
/// <param name="Tickets">In the order of the files' rows.</param>
/// <param name="Copies">How many are plain copies. They show as held duplicates, and are not in the ledger again.</param>
internal sealed record SettledTickets(IReadOnlyList<TicketEntry> Tickets, int Copies, IReadOnlyList<Posting> Postings)
{
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    public Amounts Change => Amounts.Sum(Postings.Select(posting => posting.Change()));

    public static SettledTickets Of(AdmittedTicket[] admitted, List<Posting> postings) =>
        new(Array.ConvertAll(admitted, each => each.Outcome()), admitted.Count(each => each.IsCopy), postings);

    /// <summary>The earlier tickets whose status these have changed.</summary>
    public List<TicketEntry> Corrected() => [.. Postings.SelectMany(posting => posting.Tickets.Where(entry => !posting.Enters(entry)))];

    public TicketCounts Counts()
    {
        var (earlier, change, statuses) = (Corrected(), Change, Tickets.CountBy(entry => entry.Status).ToDictionary());
        var (paid, held) = (statuses.GetValueOrDefault(TicketStatus.Paid), statuses.GetValueOrDefault(TicketStatus.Held));
        return new TicketCounts(
            Tickets.Count, paid, held - Copies, Copies, Tickets.Count - paid - held, change.Subsidy, change.Charges, earlier.Count,
            earlier.Sum(entry => entry.Change().Subsidy), Postings.Where(posting => posting.IsLate()).Sum(posting => posting.Tickets.Count));
    }
}

/// <param name="Held">Those that await a ruling.</param>
/// <param name="Cancelled">Those that the weighbridge cancelled, or that a later row replaces.</param>
/// <param name="Subsidy">By how much the files change the subsidy, with their charges and corrections.</param>
/// <param name="Charges">By how much the diesel charges of their dates rose.</param>
/// <param name="Correction">What the earlier tickets that were corrected add to the subsidy.</param>
/// <param name="Late">The entries that went into the open period, since their own is closed.</param>
internal sealed record TicketCounts(
    int Tickets, int Paid, int Held, int Copies, int Cancelled, decimal Subsidy, decimal Charges, int Corrected, decimal Correction, int Late);
