using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>
/// Verifies what spans periods, and the open one: that the rows match their postings, that each closing lists all of its own, that no ticket
/// is paid twice, and that every ruling, repricing and payment is in the audit trail and within what was owed.
/// </summary>
/// <param name="decisions">The audit trail, in its order.</param>
/// <param name="postedBefore">The last posting before that trail was read. A later one may have an act that it lacks.</param>
internal sealed class LedgerAudit(
    LedgerRepository ledger, SummaryRepository summaries, DocumentStore store, IReadOnlyList<AuditedDecision> decisions, long postedBefore)
{
    private readonly List<string> faults = [];

    private readonly ILookup<string, LedgerActKind> acts = decisions.Select(decision => decision.Settlement).OfType<LedgerAct>()
        .SelectMany(act => act.Postings, (act, posting) => (posting.PostingId, act.Kind)).ToLookup(each => each.PostingId, each => each.Kind);

    /// <summary>The postings' documents must have been found intact.</summary>
    public async Task<List<string>> Check(LedgerIndex index)
    {
        var closings = decisions.Where(decision => decision.Settlement is Closing)
            .Select(each => (each.Entry.RecordId, (Closing)each.Settlement!)).ToList();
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

        return [.. faults, .. WrongPayments(closings.ConvertAll(each => each.Item2))];
    }

    private async Task CheckDate(IGrouping<DateOnly, PostingRow> rows, DateOnly? firstOpenDate)
    {
        var (account, fixedBy) = (new DayAccount(rows.Key), default(StoredTerms));
        foreach (var row in rows)
        {
            var (posting, numbers) = (await store.Get<Posting>(row.Id), await ledger.NumbersOf(row.Number));
            if (posting.Row(row.Id) != row || !posting.Keys().SequenceEqual(numbers))
            {
                faults.Add($"the row of posting {row.Number} has been changed");
            }

            // A closed period's prices are checked with its closing.
            faults.AddRange(row.BookedOn < firstOpenDate ? [] : new PostingCheck(await posting.Terms.Load(store)).Faults(posting));
            faults.AddRange(WrongReversals(posting, account));
            faults.AddRange(posting.Format == 0 || row.Number > postedBefore ? [] : UnrecordedActs(posting, row.Id, account, fixedBy));
            posting.ApplyTo(account);
            var day = await store.Get<Scenario>(posting.Terms.ScenarioId);
            fixedBy = fixedBy is not null || (posting.Tickets.Count > 0 && posting.At >= day.ShiftStart()) ? posting.Terms : null;
            if (await summaries.Find(row.Number) is { } kept
                && kept != (SummaryRepository.ToJson(PostingSummary.Of(posting, day, account)), PostingSummary.WordsOf(posting)))
            {
                faults.Add($"the summary of posting {row.Number} has been changed");
            }
        }

        faults.AddRange(account.Tickets.Where(entry => entry is { Status: TicketStatus.Paid, Ticket.Number: not "" })
            .GroupBy(entry => (TicketKey.OfNumber(entry.Ticket), entry.Ticket.Site)).Where(same => same.Count() > 1)
            .Select(same => $"one ticket is paid twice, as {string.Join(", ", same.Select(entry => entry.Reference))}"));
    }

    private IEnumerable<string> UnrecordedActs(Posting posting, string id, DayAccount before, StoredTerms? fixedBy)
    {
        if (!acts.Contains(id) && posting.Tickets.Any(entry => entry.Ruling is { } ruling
            && (ruling.By, ruling.Reason) != (before.Find(entry.Reference)?.Ruling?.By, before.Find(entry.Reference)?.Ruling?.Reason)))
        {
            yield return $"posting {posting.Number} holds a ruling that is not in the audit trail";
        }

        if (fixedBy is not null && fixedBy.SchemeId != posting.Terms.SchemeId && !acts[id].Contains(LedgerActKind.Repricing))
        {
            yield return $"posting {posting.Number} changes the fixed scheme of {posting.Date:O}, and is no repricing";
        }
    }

    private IEnumerable<string> WrongPayments(List<Closing> closings) =>
        from payment in decisions.Select(decision => decision.Settlement).OfType<Payment>()
        group payment.FromCity by (payment.Period, payment.Party) into paid
        let owed = closings.Find(closing => closing.Number == paid.Key.Period)?.Parties
            .FirstOrDefault(total => total.Party == paid.Key.Party)?.FromCity() ?? 0
        where paid.Sum() < Math.Min(0, owed) || paid.Sum() > Math.Max(0, owed)
        select $"the payments of '{paid.Key.Party.Name}' for period {paid.Key.Period} are not within what its statement says";

    /// <summary>Each entry must take back exactly what the one before it paid or charged.</summary>
    private static IEnumerable<string> WrongReversals(Posting posting, DayAccount before) =>
        posting.Tickets.Where(entry => entry.Reversed != before.Find(entry.Reference)?.Paid()).Select(entry => entry.Reference)
            .Concat(posting.Charges.Where(entry => entry.EarlierCharge != (before.Charges.GetValueOrDefault(entry.Truck)?.Charge ?? 0))
                .Select(entry => entry.Truck))
            .Select(name => $"posting {posting.Number} does not take back what was booked before for {name}");
}
