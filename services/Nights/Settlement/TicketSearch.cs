using CwPipeline.Core.Settlement;
using CwPipeline.Platform.Storage;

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
internal sealed class TicketSearch(LedgerRepository ledger, SummaryRepository summaries, DocumentStore store)
{
    /// <summary>The tickets of these service dates, and those of other dates that were booked on them, in order of time.</summary>
    public async Task<(List<(DateOnly Date, TicketEntry Entry)> Items, int Total)> Page(
        LedgerIndex index, DateRange dates, TicketFilter filter, int offset, int limit)
    {
        var (items, total) = (new List<(DateOnly, TicketEntry)>(), 0);
        var days = await Days(index, dates, filter);
        LedgerQueries.RequireFew(days.Where(day => filter.Text is not null || !dates.Holds(day.Date)).Sum(day => (long)day.Count));
        foreach (var (date, counted) in days)
        {
            var isCounted = filter.Text is null && dates.Holds(date);
            if (isCounted && (total + counted <= offset || items.Count == limit))
            {
                total += counted;
                continue;
            }

            var entries = await Read(index, date, dates, filter);
            items.AddRange(entries.Skip(offset - total).Take(limit - items.Count).Select(entry => (date, entry)));
            total += entries.Count;
        }

        return (items, total);
    }

    /// <summary>How many tickets of these service dates await a ruling, by their first reason.</summary>
    public async Task<List<(HoldReason Reason, int Count)>> HeldByReason(LedgerIndex index, DateRange dates, string? carrier)
    {
        var filter = new TicketFilter(TicketStatus.Held, Carrier: carrier);
        var latest = await summaries.Of(index, [.. index.ByDate.Where(day => dates.Holds(day.Key)).Select(day => day.Last()).Where(row => row.Held > 0)]);
        return
        [
            .. latest.SelectMany(summary => summary.Counts).Where(count => filter.Takes(count.Kind))
                .AggregateBy(count => count.Kind.Reason!.Value, 0, (sum, count) => sum + count.Count).OrderBy(sum => sum.Key)
                .Select(sum => (sum.Key, sum.Value)),
        ];
    }

    /// <summary>The dates that may have such tickets, in order, each with at most how many.</summary>
    public async Task<List<(DateOnly Date, int Count)>> Days(LedgerIndex index, DateRange dates, TicketFilter filter)
    {
        var mentioning = filter.Text is null ? null : await summaries.Mentioning(index, filter.Text);
        List<PostingRow> latest =
        [
            .. index.ByDate.Where(day => dates.Holds(day.Key) || day.Any(row => dates.Holds(row.BookedOn)))
                .Where(day => mentioning is null || day.Any(row => mentioning.Contains(row.Number))).Select(day => day.Last())
                .Where(row => filter.Status != TicketStatus.Held || row.Held > 0).OrderBy(row => row.Date),
        ];
        return [.. latest.Zip(await summaries.Of(index, latest), (row, summary) => (row.Date, Count: Count(summary))).Where(day => day.Count > 0)];

        int Count(PostingSummary summary) => summary.Counts.Sum(count => filter.Takes(count.Kind) ? count.Count : 0);
    }

    private async Task<List<TicketEntry>> Read(LedgerIndex index, DateOnly date, DateRange dates, TicketFilter filter)
    {
        HashSet<string>? booked = dates.Holds(date) ? null : [];
        foreach (var row in index.ByDate[date].Where(row => booked is not null && dates.Holds(row.BookedOn)))
        {
            booked!.UnionWith((await store.Get<Posting>(row.Id)).Tickets.Select(entry => entry.Reference));
        }

        return [.. (await ledger.Account(index, date)).Account.Tickets
            .Where(entry => filter.Takes(entry) && booked?.Contains(entry.Reference) != false).OrderBy(entry => entry.Ticket.Time)];
    }
}
