using System.Runtime.InteropServices;
using CwPipeline.Core.Settlement;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>
/// Reads and extends the ledger. A change is worked out without the store's lock, and is then written whole, unless the ledger has moved on.
/// </summary>
internal sealed class LedgerRepository(Database database, DocumentStore store)
{
    /// <summary>Weighbridges start their numbers again in time, so a number counts as seen only within this many days.</summary>
    public const int NumberMemoryDays = 366;

    public Task<LedgerIndex> Index() => database.ReadSnapshot(async sql =>
    {
        var closings = await sql.Query<(int Number, string Until, string Id)>("SELECT number, last_date, closing_id FROM closings ORDER BY number");
        var postings = await sql.Query<(long Number, string Date, string BookedOn, string Id, int Entries, int Held)>(
            "SELECT number, service_date, booked_on, posting_id, entries, held FROM postings ORDER BY number");
        return new LedgerIndex(
            postings.ConvertAll(row => new PostingRow(row.Number, DateOf(row.Date), DateOf(row.BookedOn), row.Id, row.Entries, row.Held)),
            closings.ConvertAll(row => new ClosingRow(row.Number, DateOf(row.Until), row.Id)));
    });

    public Task<bool> IsInUse() => database.Read(async sql => await sql.Scalar<long?>("SELECT MAX(number) FROM postings") is not null);

    /// <summary>Replays one date's postings. Its traces are left out, since they are large and seldom needed.</summary>
    public async Task<(DayAccount Account, List<Posting> Postings)> Account(LedgerIndex index, DateOnly date)
    {
        var (account, postings) = (new DayAccount(), new List<Posting>());
        foreach (var row in index.ByDate[date])
        {
            postings.Add(await store.Get<Posting>(row.Id));
            account.Apply(postings[^1].Tickets, postings[^1].Charges);
        }

        return (account, postings);
    }

    /// <summary>Which of these ticket numbers' hashes the ledger holds near these dates, each with the date of its first ticket.</summary>
    public Task<Dictionary<ulong, DateOnly>> FindNumbers(HashSet<ulong> hashes, DateRange dates) => database.Read(async sql =>
    {
        Dictionary<ulong, DateOnly> found = [];
        var rows = await sql.Query<(string Date, byte[] Numbers)>(
            "SELECT service_date, numbers FROM postings WHERE service_date >= @earliest AND service_date <= @latest ORDER BY number",
            new { earliest = Sql.Key(dates.From.AddDays(-NumberMemoryDays)), latest = Sql.Key(dates.Until.AddDays(NumberMemoryDays)) });
        foreach (var (date, numbers) in rows)
        {
            foreach (var hash in MemoryMarshal.Cast<byte, ulong>(numbers))
            {
                if (hashes.Contains(hash))
                {
                    found.TryAdd(hash, DateOf(date));
                }
            }
        }

        return found;
    });

    public Task<byte[]?> NumbersOf(long posting) =>
        database.Read(sql => sql.Scalar<byte[]>("SELECT numbers FROM postings WHERE number = @posting", new { posting }));

    /// <param name="receipt">An inbox file's idempotency key, to record in the same transaction.</param>
    /// <returns>False if the ledger is no longer as in <paramref name="index"/>, and nothing was written.</returns>
    public Task<bool> TryAppend(LedgerIndex index, IReadOnlyList<(PostingRow Row, byte[] Numbers)> postings, DocumentBatch batch, string? receipt) =>
        TryWrite(index, batch, async sql =>
        {
            foreach (var (row, numbers) in postings)
            {
                await sql.Execute(
                    """
                    INSERT INTO postings (number, service_date, booked_on, posting_id, entries, held, numbers)
                    VALUES (@Number, @date, @bookedOn, @Id, @Entries, @Held, @numbers)
                    """,
                    new { row.Number, date = Sql.Key(row.Date), bookedOn = Sql.Key(row.BookedOn), row.Id, row.Entries, row.Held, numbers });
            }

            if (receipt is not null)
            {
                await ReceiptRepository.Record(sql, receipt, isAccepted: true);
            }
        });

    /// <inheritdoc cref="TryAppend" path="/returns"/>
    public Task<bool> TryClose(LedgerIndex index, Closing closing)
    {
        var batch = new DocumentBatch();
        var id = batch.Add(closing);
        return TryWrite(index, batch, async sql =>
        {
            await sql.Execute(
                "INSERT INTO closings (number, last_date, closing_id) VALUES (@Number, @lastDate, @id)",
                new { closing.Number, lastDate = Sql.Key(closing.Until), id });
            await AuditLog.Append(sql, Closing.KeyFor(closing.Number), id);
        });
    }

    private static DateOnly DateOf(string key) => Sql.Date(key)!.Value;

    private Task<bool> TryWrite(LedgerIndex index, DocumentBatch batch, Func<Sql, Task> write) => database.Write(async sql =>
    {
        if (await sql.Scalar<long>("SELECT COALESCE(MAX(number), 0) FROM postings") != index.LastPosting
            || await sql.Scalar<int>("SELECT COUNT(*) FROM closings") != index.Closings.Count)
        {
            return false;
        }

        await store.Insert(sql, batch);
        await write(sql);
        return true;
    });
}
