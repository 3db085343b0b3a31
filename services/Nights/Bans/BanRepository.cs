using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Bans;

/// <summary>The bans that were added for single dates, and which of them a run obeys. Nothing is deleted: a ban is marked as lifted.</summary>
internal sealed class BanRepository(Database database, DocumentStore documents)
{
    private const string Select = "SELECT ban_id, lifted_at, lifted_by FROM bans ";

    public static Task<bool> Lift(Sql sql, int number, string? by) => sql.Execute(
        "UPDATE bans SET lifted_at = @Now, lifted_by = @by WHERE number = @number AND lifted_at IS NULL", new { number, by, sql.Now });

    /// <summary>Oldest first.</summary>
    public Task<List<BanEntry>> All() => database.Read(sql => Query(sql, Select + "ORDER BY number"));

    public Task<List<(int Number, string Date, string Id)>> Rows() =>
        database.Read(sql => sql.Query<(int, string, string)>("SELECT number, service_date, ban_id FROM bans ORDER BY number"));

    public async Task<BanEntry?> Find(Sql sql, int number) => (await Query(sql, Select + "WHERE number = @number", new { number })).SingleOrDefault();

    /// <summary>The dates from this one on that have a ban, lifted or not.</summary>
    public async Task<List<DateOnly>> DatesFrom(DateOnly first) => (await database.Read(sql => sql.Query<string>(
        "SELECT DISTINCT service_date FROM bans WHERE service_date >= @first", new { first = Sql.Key(first) })))
        .ConvertAll(date => Sql.Date(date)!.Value);

    public async Task<List<AddedBan>> InForce(Sql sql, DateOnly date) =>
        (await Query(sql, Select + "WHERE service_date = @date AND lifted_at IS NULL ORDER BY number", new { date = Sql.Key(date) }))
        .ConvertAll(entry => entry.Added);

    public async Task<AddedBan> Add(Sql sql, DateOnly date, Ban ban, string? by)
    {
        var number = await sql.Scalar<int>("SELECT COALESCE(MAX(number), 0) FROM bans") + 1;
        var (added, batch) = (new AddedBan(number, date, ban, by, Sql.Time(sql.Now)), new DocumentBatch());
        await sql.Execute(
            "INSERT INTO bans (number, service_date, ban_id) VALUES (@number, @day, @id)",
            new { number, day = Sql.Key(date), id = batch.Add(added) });
        await documents.Insert(sql, batch);
        return added;
    }

    /// <summary>Stores the date's bans as they are now, for a run that starts in this transaction. Null if there are none.</summary>
    public async Task<string?> Snapshot(Sql sql, DateOnly date)
    {
        var (bans, batch) = (await InForce(sql, date), new DocumentBatch());
        var id = bans.Count == 0 ? null : batch.Add(new NightBans(bans));
        await documents.Insert(sql, batch);
        return id;
    }

    public async Task<IReadOnlyList<AddedBan>> ObeyedBy(Sql sql, RunRequest run) =>
        run.Night?.BansId is { } id ? (await documents.Get<NightBans>(sql, id)).Bans : [];

    /// <summary>The bans in force on a night's date that were added after its run started. A study has none.</summary>
    public async Task<List<AddedBan>> MissedBy(Sql sql, RunRequest run) => run is { Night: not null, Date: { } date }
        ? [.. (await InForce(sql, date)).ExceptBy((await ObeyedBy(sql, run)).Select(ban => ban.Number), ban => ban.Number)]
        : [];

    public Task<(IReadOnlyList<AddedBan> Obeyed, List<AddedBan> Missed)> Of(RunRequest run) =>
        database.Read(async sql => (await ObeyedBy(sql, run), await MissedBy(sql, run)));

    private async Task<List<BanEntry>> Query(Sql sql, string query, object? values = null)
    {
        List<BanEntry> entries = [];
        foreach (var row in await sql.Query<(string Id, long? LiftedAt, string? LiftedBy)>(query, values))
        {
            entries.Add(new BanEntry(await documents.Get<AddedBan>(sql, row.Id), Sql.Time(row.LiftedAt), row.LiftedBy));
        }

        return entries;
    }
}
