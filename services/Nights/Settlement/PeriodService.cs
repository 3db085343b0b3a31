using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>What the person who closes a period has seen. The closing is refused if any part that is given differs.</summary>
internal sealed record SeenPeriod(DateOnly? From = null, decimal? Subsidy = null, int? Loads = null, decimal? Fees = null)
{
    public bool Matches(Amounts total) =>
        (total.Subsidy, total.Loads, total.Fees) == (Subsidy ?? total.Subsidy, Loads ?? total.Loads, Fees ?? total.Fees);
}

/// <summary>Adds up periods, and closes them.</summary>
internal sealed class PeriodService(LedgerRepository ledger, SummaryRepository summaries, AuditLog audit, DocumentStore store, TimeProvider clock)
{
    /// <summary>Each carrier's and facility's total on these dates, carriers first.</summary>
    public async Task<List<PartyTotal>> Totals(LedgerIndex index, DateRange dates) =>
        PartyTotal.Merge((await summaries.Of(index, index.BookedIn(dates))).SelectMany(summary => summary.Parties));

    /// <summary>Oldest first, and the open one last.</summary>
    public async Task<List<PeriodSummary>> All()
    {
        var (index, all) = (await ledger.Index(), new List<PeriodSummary>());
        foreach (var row in index.Closings)
        {
            var closing = await store.Get<Closing>(row.Id);
            var entry = await audit.Of(Closing.KeyFor(row.Number));
            all.Add(new PeriodSummary(row.Number, closing.From, closing.Until, closing.Total, closing.By, entry?.Number));
        }

        return index.OpenPeriod is { } open
            ? [.. all, new PeriodSummary(all.Count + 1, open.From, open.Until, PartyTotal.Whole(await Totals(index, open)), null, null)]
            : all;
    }

    /// <summary>Closes the dates since the last closing, for good.</summary>
    /// <param name="isDryRun">Whether to only say what would be closed.</param>
    public async Task<Closing> Close(DateOnly until, string? by, SeenPeriod seen, bool isDryRun = false)
    {
        var (name, index) = (RulingText.Name(by), await ledger.Index());
        var postings = until < index.FirstOpenDate
            ? throw new ConflictException($"{until:O} is closed already")
            : index.BookedIn(new DateRange(index.FirstOpenDate ?? DateOnly.MinValue, until));
        if (postings.Count == 0)
        {
            throw new ConflictException($"nothing is booked in the open period up to {until:O}");
        }

        // A mistyped year could never be taken back.
        var settings = await ledger.SettingsOf(postings[^1].Id);
        var today = settings.DateAt(clock.GetUtcNow());
        if (until >= today)
        {
            throw new BadInputException($"{until:O} is not over, so it cannot be closed yet");
        }

        var parties = await AddUp(postings);
        var (from, total) = (index.FirstOpenDate ?? postings.Min(row => row.BookedOn), PartyTotal.Whole(parties));

        // Before the first closing, a statement may begin on any date before the first posting.
        if (seen.From > from || seen.From < index.FirstOpenDate || !seen.Matches(total))
        {
            throw new ConflictException(
                $"that would close {from:O} to {until:O}, with {total.Loads:N0} loads and a subsidy of {total.Subsidy:N2}, " +
                "which is not what was confirmed; look at those statements first");
        }

        var closing = new Closing(index.Closings.Count + 1, from, until, name, postings.ConvertAll(row => new ClosedPosting(row.Id)), total, parties)
        {
            DueOn = today.AddDays(settings.PaymentDays),
        };
        return isDryRun || await ledger.TryClose(index, closing)
            ? closing
            : throw new ConflictException("the ledger changed while the period was added up; look at it again, and then close it");
    }

    /// <summary>A closing is for good, so it rests on the postings themselves and not on their summaries.</summary>
    private async Task<List<PartyTotal>> AddUp(List<PostingRow> rows)
    {
        List<PartyTotal> parts = [];
        foreach (var row in rows)
        {
            var posting = await store.Get<Posting>(row.Id);
            parts.AddRange(LedgerLine.TotalsOf(posting, await store.Get<Scenario>(posting.Terms.ScenarioId)));
        }

        return PartyTotal.Merge(parts);
    }
}

/// <param name="ClosedBy">Null for the open period.</param>
/// <param name="Decision">Its number in the audit trail.</param>
internal sealed record PeriodSummary(int Number, DateOnly From, DateOnly Until, Amounts Total, string? ClosedBy, long? Decision);
