using CwPipeline.Core.Settlement;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.Nights.Settlement;

/// <summary>Which tickets to list. Each part that is null selects all.</summary>
/// <param name="Text">Part of a ticket's number, truck or site.</param>
internal sealed record TicketFilter(TicketStatus? Status = null, HoldReason? Reason = null, string? Carrier = null, string? Text = null)
{
    public static string[] WordsOf(Ticket ticket) => [ticket.Number, ticket.Truck, ticket.Site];

    public bool Takes(TicketKind kind) =>
        kind.Status == (Status ?? kind.Status) && kind.Reason == (Reason ?? kind.Reason) && kind.Carrier == (Carrier ?? kind.Carrier);

    public bool Takes(TicketEntry entry) => Takes(TicketKind.Of(entry))
        && (Text is null || Array.Exists(WordsOf(entry.Ticket), word => word.Contains(Text, StringComparison.OrdinalIgnoreCase)));
}

/// <summary>Lists tickets a page at a time. It counts them from the summaries, and reads only the dates that the page shows.</summary>
internal sealed class TicketSearch(LedgerRepository ledger, SummaryRepository summaries) : IDisposable
{
    /// <summary>The counts of the dates that are listed only in part, which no summary has.</summary>
    private readonly MemoryCache parts = new(new MemoryCacheOptions { SizeLimit = 100_000 });

    /// <summary>The tickets of these service dates, and those of other dates that were booked on them, in order of time.</summary>
    public async Task<(List<(DateOnly Date, TicketEntry Entry)> Items, int Total)> Page(
        LedgerIndex index, DateRange dates, TicketFilter filter, int offset, int limit)
    {
        var (items, total, days) = (new List<(DateOnly, TicketEntry)>(), 0, await Days(index, dates, filter));
        LedgerQueries.RequireFew(filter.Text is null ? 0 : days.Sum(day => (long)day.Count));
        foreach (var (date, count) in days)
        {
            if (filter.Text is null && (total + count <= offset || items.Count == limit))
            {
                total += count;
                continue;
            }

            var entries = (await Listed(index, date, dates)).Where(filter.Takes).ToList();
            items.AddRange(entries.OrderBy(entry => entry.Ticket.Time).Skip(offset - total).Take(limit - items.Count).Select(entry => (date, entry)));
            total += entries.Count;
        }

        return (items, total);
    }

    /// <summary>How many tickets of these service dates await a ruling, by their first reason.</summary>
    public async Task<List<(HoldReason Reason, int Count)>> HeldByReason(LedgerIndex index, DateRange dates, string? carrier)
    {
        var filter = new TicketFilter(TicketStatus.Held, Carrier: carrier);
        var latest = await summaries.Of(index, [.. index.Latest.Where(row => dates.Holds(row.Date) && row.Held > 0)]);
        return
        [
            .. latest.SelectMany(summary => summary.Counts).Where(count => filter.Takes(count.Kind))
                .AggregateBy(count => count.Kind.Reason!.Value, 0, (sum, count) => sum + count.Count).OrderBy(sum => sum.Key)
                .Select(sum => (sum.Key, sum.Value)),
        ];
    }

    /// <summary>The dates that may have such tickets, in order, each with how many there are before the filter's text is applied.</summary>
    public async Task<List<(DateOnly Date, int Count)>> Days(LedgerIndex index, DateRange dates, TicketFilter filter)
    {
        var mentioning = filter.Text is null ? null : await summaries.Mentioning(index, filter.Text);
        var latest = index.Latest.Where(row => (filter.Status != TicketStatus.Held || row.Held > 0)
            && (dates.Holds(row.Date) || index.ByDate[row.Date].Any(each => dates.Holds(each.BookedOn)))
            && (mentioning is null || index.ByDate[row.Date].Any(each => mentioning.Contains(each.Number)))).ToList();
        List<(DateOnly, int)> days = [];
        foreach (var (row, summary) in latest.Zip(await summaries.Of(index, latest)))
        {
            var counts = IsWhole(index, row.Date, dates) ? summary.Counts
                : parts.Get<List<TicketCount>>((row.Number, dates)) ?? parts.Set(
                    (row.Number, dates), TicketCount.Of(await Listed(index, row.Date, dates)), new MemoryCacheEntryOptions { Size = 1 });
            if (counts.Sum(each => filter.Takes(each.Kind) ? each.Count : 0) is > 0 and var count)
            {
                days.Add((row.Date, count));
            }
        }

        return days;
    }

    public void Dispose() => parts.Dispose();

    private static bool IsWhole(LedgerIndex index, DateOnly date, DateRange dates) =>
        dates.Holds(date) || index.ByDate[date].All(row => dates.Holds(row.BookedOn));

    /// <summary>A date's tickets, or if it lies outside the range, those of them that were booked within it.</summary>
    private async Task<IEnumerable<TicketEntry>> Listed(LedgerIndex index, DateOnly date, DateRange dates)
    {
        var (account, postings) = await ledger.Account(index, date);
        return IsWhole(index, date, dates) ? account.Tickets : account.Tickets.IntersectBy(
            postings.Where(posting => dates.Holds(posting.BookedOn)).SelectMany(posting => posting.Tickets, (_, entry) => entry.Reference),
            entry => entry.Reference);
    }
}
