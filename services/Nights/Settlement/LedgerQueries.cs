using CwPipeline.Core.Inputs;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.Nights.Settlement;

/// <summary>Reads the ledger for statements and the comparison with the forecast.</summary>
internal sealed class LedgerQueries(LedgerRepository ledger, NightRepository nights, FixedTerms terms, DocumentStore store) : IDisposable
{
    /// <summary>A worksheet holds little more than this.</summary>
    public const int MaxEntries = 1_000_000;

    private readonly MemoryCache outcomes = new(new MemoryCacheOptions { SizeLimit = 2 * InputLimits.Dates });

    /// <summary>Every entry that is booked on these dates, in the order of posting.</summary>
    public async Task<List<LedgerLine>> Lines(LedgerIndex index, DateRange dates)
    {
        var (rows, lines) = (index.BookedIn(dates), new List<LedgerLine>());
        RequireFew(rows.Sum(row => (long)row.Entries));
        foreach (var row in rows)
        {
            lines.AddRange(await LedgerLine.Of(await store.Get<Posting>(row.Id), store));
        }

        return lines;
    }

    /// <summary>For each of these service dates that has orders or tickets.</summary>
    public async Task<List<DayOutcome>> Outcomes(DateRange range)
    {
        var index = await ledger.Index();
        var planned = (await nights.All()).Where(night => night.State == RunState.Completed).ToLookup(night => night.Date);
        var dates = index.ByDate.Select(day => day.Key).Union(planned.Select(day => day.Key)).Where(range.Holds).Order().ToList();
        if (dates.Count > InputLimits.Dates)
        {
            throw new BadInputException($"the period is over the limit of {InputLimits.Dates} dates; choose a shorter one");
        }

        List<DayOutcome> found = [];
        foreach (var date in dates)
        {
            var version = (date, index.ByDate[date].LastOrDefault()?.Id, planned[date].LastOrDefault()?.RunId);
            found.Add(outcomes.Get<DayOutcome>(version)
                ?? outcomes.Set(version, await Outcome(index, date), new MemoryCacheEntryOptions { Size = 1 }));
        }

        return found;
    }

    public void Dispose() => outcomes.Dispose();

    public static void RequireFew(long entries)
    {
        if (entries > MaxEntries)
        {
            throw new BadInputException($"the period is over the limit of {MaxEntries:N0} entries; choose a shorter one");
        }
    }

    private async Task<DayOutcome> Outcome(LedgerIndex index, DateOnly date)
    {
        var (account, postings) = await ledger.Account(index, date);
        var (night, posted) = (await terms.OfLatestOrders(date), postings is [.., var last] ? await last.Terms.Load(store) : null);

        // The day may have been planned again since its last posting.
        return DayOutcome.Of(posted?.With(newOrders: night?.Orders) ?? night!, account);
    }
}
