using System.Runtime.InteropServices;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>
/// Reads and extends the ledger. A change is worked out without the store's lock, and is then written whole, unless the ledger has moved on.
/// </summary>
internal sealed class LedgerRepository(Database database, DocumentStore store)
{
    private LedgerIndex cached = new([], []);

    /// <summary>The date after the last that has tickets and whose shift has begun. No approval can bring a scheme into force before it.</summary>
    public static async Task<DateOnly> FirstUnsettledDate(Sql sql, Settings settings)
    {
        var begun = Sql.Key(settings.DateAt(Sql.Time(sql.Now) - settings.ShiftStart.ToTimeSpan()));
        var last = await sql.Scalar<string>("SELECT MAX(service_date) FROM postings WHERE entries > 0 AND service_date <= @begun", new { begun });
        return Sql.Date(last)?.AddDays(1) ?? DateOnly.MinValue;
    }

    /// <summary>The ledger only grows, so its rows are read again only when there are more of them.</summary>
    public async Task<LedgerIndex> Index()
    {
        var known = cached;
        return await database.Read(sql => IsCurrent(sql, known)) ? known : cached = await ReadIndex();
    }

    public Task<LedgerIndex> ReadIndex() => database.ReadSnapshot(async sql =>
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
        var (account, postings) = (new DayAccount(date), await Postings(index, date));
        postings.ForEach(posting => posting.ApplyTo(account));
        return (account, postings);
    }

    /// <summary>The settings under which a posting was booked.</summary>
    public async Task<Settings> SettingsOf(string postingId) =>
        (await store.Get<Scenario>((await store.Get<Posting>(postingId)).Terms.ScenarioId)).Settings;

    public async Task<List<Posting>> Postings(LedgerIndex index, DateOnly date)
    {
        List<Posting> postings = [];
        foreach (var row in index.ByDate[date])
        {
            postings.Add(await store.Get<Posting>(row.Id));
        }

        return postings;
    }

    /// <summary>The service dates, within a year of these, that hold a ticket whose key is sought.</summary>
    public Task<HashSet<DateOnly>> FindDates(TicketKey sought, DateRange dates) => database.Read(async sql =>
    {
        var rows = await sql.Query<(string Date, byte[] Keys)>(
            """
            SELECT service_date, numbers FROM postings
            WHERE service_date >= @earliest AND service_date <= @latest OR booked_on >= @earliest AND booked_on <= @latest
            """,
            new
            {
                earliest = Sql.Key(dates.From.AddDays(-FiledTicket.NumberMemoryDays)),
                latest = Sql.Key(dates.Until.AddDays(FiledTicket.NumberMemoryDays)),
            });
        return rows.Where(row => HoldsAny(row.Keys, sought)).Select(row => DateOf(row.Date)).ToHashSet();
    });

    public Task<byte[]?> NumbersOf(long posting) =>
        database.Read(sql => sql.Scalar<byte[]>("SELECT numbers FROM postings WHERE number = @posting", new { posting }));

    /// <param name="also">What else to write in the same transaction.</param>
    /// <returns>False if the ledger is no longer as in <paramref name="index"/>, and nothing was written.</returns>
    public Task<bool> TryAppend(
        LedgerIndex index, IReadOnlyList<(PostingRow Row, byte[] Numbers)> postings, DocumentBatch batch, Func<Sql, Task> also) =>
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

            await also(sql);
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

    private static bool HoldsAny(byte[] keys, TicketKey sought)
    {
        foreach (var key in MemoryMarshal.Cast<byte, ulong>(keys))
        {
            if (sought.Matches(key))
            {
                return true;
            }
        }

        return false;
    }

    private static async Task<bool> IsCurrent(Sql sql, LedgerIndex index) =>
        await sql.Scalar<long>("SELECT COALESCE(MAX(number), 0) FROM postings") == index.LastPosting
        && await sql.Scalar<int>("SELECT COUNT(*) FROM closings") == index.Closings.Count;

    private Task<bool> TryWrite(LedgerIndex index, DocumentBatch batch, Func<Sql, Task> write) => database.Write(async sql =>
    {
        if (!await IsCurrent(sql, index))
        {
            return false;
        }

        await store.Insert(sql, batch);
        await write(sql);
        return true;
    });
}
