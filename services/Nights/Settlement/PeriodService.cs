using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.Nights.Settlement;

/// <summary>Adds up periods, and closes them.</summary>
internal sealed class PeriodService(LedgerRepository ledger, AuditLog audit, DocumentStore store, TimeProvider clock) : IDisposable
{
    // A posting never changes, and its totals are a thousandth of its size.
    private readonly MemoryCache totals = new(new MemoryCacheOptions { SizeLimit = 1_000_000 });

    /// <summary>Each carrier's and facility's total, carriers first.</summary>
    public async Task<List<PartyTotal>> Totals(IEnumerable<PostingRow> postings)
    {
        List<PartyTotal> all = [];
        foreach (var row in postings)
        {
            all.AddRange(totals.Get<List<PartyTotal>>(row.Id) ?? await AddUp(row));
        }

        return [.. Merge(all).OrderBy(total => total.Party.Kind).ThenBy(total => total.Party.Name, StringComparer.Ordinal)];
    }

    /// <summary>Every payment is to one carrier, so theirs make the whole.</summary>
    public static Amounts Whole(IEnumerable<PartyTotal> parties) =>
        Amounts.Sum(parties.Where(total => total.Party.Kind == PartyKind.Carrier).Select(total => total.Amounts));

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

        return index.OpenPeriod() is { } open
            ? [.. all, new PeriodSummary(all.Count + 1, open.From, open.Until, Whole(await Totals(index.BookedIn(open))), null, null)]
            : all;
    }

    /// <summary>Closes the dates since the last closing, for good.</summary>
    public async Task<Closing> Close(DateOnly until, string? by)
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
        var day = await store.Get<Scenario>((await store.Get<Posting>(postings[^1].Id)).Terms.ScenarioId);
        if (until >= day.Settings.DateAt(clock.GetUtcNow()))
        {
            throw new BadInputException($"{until:O} is not over, so it cannot be closed yet");
        }

        var parties = await Totals(postings);
        var closing = new Closing(
            index.Closings.Count + 1, index.FirstOpenDate ?? postings.Min(row => row.BookedOn), until, name,
            postings.ConvertAll(row => new ClosedPosting(row.Id)), Whole(parties), parties);
        return await ledger.TryClose(index, closing)
            ? closing
            : throw new ConflictException("the ledger changed while the period was added up; look at it again, and then close it");
    }

    public void Dispose() => totals.Dispose();

    private static IEnumerable<PartyTotal> Merge(IEnumerable<PartyTotal> parts) =>
        parts.AggregateBy(part => part.Party, default(Amounts), (sum, part) => sum + part.Amounts).Select(sum => new PartyTotal(sum.Key, sum.Value));

    private async Task<List<PartyTotal>> AddUp(PostingRow row)
    {
        var lines = await LedgerLine.Of(await store.Get<Posting>(row.Id), store);
        var parties = Merge(lines.SelectMany(line => line.Parties, (line, party) => new PartyTotal(party, line.Change))).ToList();
        return totals.Set(row.Id, parties, new MemoryCacheEntryOptions { Size = parties.Count + 1 });
    }
}

/// <param name="ClosedBy">Null for the open period.</param>
/// <param name="Decision">Its number in the audit trail.</param>
internal sealed record PeriodSummary(int Number, DateOnly From, DateOnly Until, Amounts Total, string? ClosedBy, long? Decision);
