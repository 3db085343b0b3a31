using System.Text.Json;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.Nights.Settlement;

/// <summary>Keeps each posting's summary. One that is missing, as in a store from before they were kept, is worked out once.</summary>
internal sealed class SummaryRepository(Database database, DocumentStore store) : IDisposable
{
    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = 1_000_000 });

    public static string ToJson(PostingSummary summary) => JsonSerializer.Serialize(summary, StoredJson.For(typeof(PostingSummary)));

    public static Task<bool> Insert(Sql sql, long number, string summary, string words) => sql.Execute(
        """
        INSERT INTO posting_summaries (number, summary, words)
        SELECT @number, @summary, @words WHERE NOT EXISTS (SELECT 1 FROM posting_summaries WHERE number = @number)
        """,
        new { number, summary, words });

    /// <returns>A summary for each row, in their order.</returns>
    public async Task<PostingSummary[]> Of(LedgerIndex index, IReadOnlyList<PostingRow> rows)
    {
        var found = rows.Select(row => cache.Get<PostingSummary>(row.Number)).ToArray();
        if (rows.Where((_, at) => found[at] is null).ToList() is not [_, ..] missing)
        {
            return found!;
        }

        var stored = (await database.Read(sql => sql.Query<(long, string)>(
            "SELECT number, summary FROM posting_summaries WHERE number >= @first AND number <= @last",
            new { first = missing.Min(row => row.Number), last = missing.Max(row => row.Number) }))).ToDictionary();
        foreach (var date in missing.Where(row => !stored.ContainsKey(row.Number)).Select(row => row.Date).Distinct().ToList())
        {
            await WorkOut(index, date, stored);
        }

        return [.. rows.Select((row, at) => found[at] ?? Remember(row.Number, stored[row.Number]))];
    }

    /// <summary>The postings with a ticket whose number, truck or site may hold this text.</summary>
    public async Task<HashSet<long>> Mentioning(LedgerIndex index, string text)
    {
        await Of(index, index.Postings);
        var pattern = $"%{string.Concat(text.ToUpperInvariant().Select(letter => letter is '%' or '_' or '[' or '!' ? $"!{letter}" : $"{letter}"))}%";
        return [.. await database.Read(
            sql => sql.Query<long>("SELECT number FROM posting_summaries WHERE words LIKE @pattern ESCAPE '!'", new { pattern }))];
    }

    /// <summary>The row as it is stored, for the audit. Null if there is none.</summary>
    public async Task<(string Summary, string Words)?> Find(long number) =>
        await database.Read(sql => sql.Query<(string, string)>("SELECT summary, words FROM posting_summaries WHERE number = @number", new { number }))
            is [var row] ? row : null;

    public void Dispose() => cache.Dispose();

    private PostingSummary Remember(long number, string json)
    {
        var summary = (PostingSummary)JsonSerializer.Deserialize(json, StoredJson.For(typeof(PostingSummary)))!;
        return cache.Set(number, summary, new MemoryCacheEntryOptions { Size = summary.Counts.Count + summary.Parties.Count + 1 });
    }

    private async Task WorkOut(LedgerIndex index, DateOnly date, Dictionary<long, string> stored)
    {
        var account = new DayAccount(date);
        foreach (var row in index.ByDate[date])
        {
            var posting = await store.Get<Posting>(row.Id);
            posting.ApplyTo(account);
            var json = stored[row.Number] = ToJson(PostingSummary.Of(posting, await store.Get<Scenario>(posting.Terms.ScenarioId), account));
            await database.Write(sql => Insert(sql, row.Number, json, PostingSummary.WordsOf(posting)));
        }
    }
}
