using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>
/// Verifies what spans periods, and the open one: that the rows match their postings, that each closing lists all of its own, and that
/// no ticket is paid twice.
/// </summary>
internal sealed class LedgerAudit(LedgerRepository ledger, DocumentStore store)
{
    private readonly List<string> faults = [];

    /// <summary>The postings' documents must have been found intact.</summary>
    /// <param name="closings">Those in the audit trail, in its order.</param>
    public async Task<List<string>> Check(LedgerIndex index, IReadOnlyList<(string Id, Closing Closing)> closings)
    {
        if (index.Postings.Index().FirstOrDefault(row => row.Item.Number != row.Index + 1) is { Item: not null } gap)
        {
            faults.Add($"the row of posting {gap.Index + 1} is missing");
        }

        foreach (var (id, closing) in closings)
        {
            if (!index.Closings.Contains(new ClosingRow(closing.Number, closing.Until, id)))
            {
                faults.Add($"the row of period {closing.Number} has been changed or deleted");
            }

            var since = closing.Number == 1 ? DateOnly.MinValue : closing.From;
            if (!index.BookedIn(new DateRange(since, closing.Until)).Select(row => new ClosedPosting(row.Id)).SequenceEqual(closing.Postings))
            {
                faults.Add($"the postings of period {closing.Number} are not those that it was closed with");
            }
        }

        foreach (var day in index.ByDate)
        {
            await CheckDate(day, index.FirstOpenDate);
        }

        return faults;
    }

    private async Task CheckDate(IEnumerable<PostingRow> rows, DateOnly? firstOpenDate)
    {
        var account = new DayAccount();
        foreach (var row in rows)
        {
            var (posting, numbers) = (await store.Get<Posting>(row.Id), await ledger.NumbersOf(row.Number));
            if (posting.Row(row.Id) != row || !posting.NumberHashes().SequenceEqual(numbers))
            {
                faults.Add($"the row of posting {row.Number} has been changed");
            }

            // A closed period's prices are checked with its closing.
            faults.AddRange(row.BookedOn < firstOpenDate ? [] : new PostingCheck(await posting.Terms.Load(store)).Faults(posting));
            faults.AddRange(WrongReversals(posting, account));
            account.Apply(posting.Tickets, posting.Charges);
        }

        faults.AddRange(account.Tickets.Values.Where(entry => entry.Status == TicketStatus.Paid)
            .GroupBy(entry => (entry.Ticket.NumberHash(), entry.Ticket.Site)).Where(same => same.Count() > 1)
            .Select(same => $"one ticket is paid twice, as {string.Join(", ", same.Select(entry => entry.Reference))}"));
    }

    /// <summary>Each entry must take back exactly what the one before it paid or charged.</summary>
    private static IEnumerable<string> WrongReversals(Posting posting, DayAccount before) =>
        posting.Tickets.Where(entry => entry.Reversed != before.Tickets.GetValueOrDefault(entry.Reference)?.Paid()).Select(entry => entry.Reference)
            .Concat(posting.Charges.Where(entry => entry.EarlierCharge != (before.Charges.GetValueOrDefault(entry.Truck)?.Charge ?? 0))
                .Select(entry => entry.Truck))
            .Select(name => $"posting {posting.Number} does not take back what was booked before for {name}");
}
