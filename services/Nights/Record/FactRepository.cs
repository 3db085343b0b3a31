using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>The facts of every date. Nothing is deleted: a fact is marked as withdrawn.</summary>
internal sealed class FactRepository(Database database, DocumentStore documents)
{
    private const string Select = "SELECT fact_id, withdrawn_at, withdrawn_by FROM facts ";

    public static Task<bool> Withdraw(Sql sql, int number, string? by) => sql.Execute(
        "UPDATE facts SET withdrawn_at = @Now, withdrawn_by = @by WHERE number = @number AND withdrawn_at IS NULL", new { number, by, sql.Now });

    /// <summary>Oldest first.</summary>
    public async Task<List<FactEntry>> Bans() =>
        (await database.Read(sql => Query(sql, Select + "ORDER BY number"))).FindAll(entry => entry.Fact.Ban is not null);

    public Task<List<(int Number, string Date, string Id)>> Rows() =>
        database.Read(sql => sql.Query<(int, string, string)>("SELECT number, service_date, fact_id FROM facts ORDER BY number"));

    public async Task<FactEntry?> Find(Sql sql, int number) =>
        (await Query(sql, Select + "WHERE number = @number", new { number })).SingleOrDefault();

    /// <summary>The facts that concern a service date, oldest first. A ban is added for a calendar day, which two shifts may share.</summary>
    public async Task<List<FactEntry>> On(Sql sql, DateOnly date, Settings settings) => (await Query(
        sql, Select + "WHERE service_date BETWEEN @first AND @last ORDER BY number",
        new { first = Sql.Key(date.AddDays(-1)), last = Sql.Key(date.AddDays(2)) })).FindAll(entry => Concerns(entry.Fact, date, settings));

    public static bool Concerns(Fact fact, DateOnly date, Settings settings) =>
        fact.Ban is { FromDate: not null } ban ? BanCalendar.Touches(ban, settings, date) : fact.Date == date;

    /// <returns>The fact with its number and its time.</returns>
    public async Task<Fact> Add(Sql sql, Fact fact)
    {
        var number = await sql.Scalar<int>("SELECT COALESCE(MAX(number), 0) FROM facts") + 1;
        var (added, batch) =
            (fact with { Number = number, AddedAt = fact.InheritedFrom is null ? Sql.Time(sql.Now) : fact.AddedAt }, new DocumentBatch());
        await sql.Execute(
            "INSERT INTO facts (number, service_date, fact_id, feed_revision) VALUES (@number, @day, @id, @WithdrawnFeed)",
            new { number, day = Sql.Key(fact.Date), id = batch.Add(added), fact.WithdrawnFeed });
        await documents.Insert(sql, batch);
        return added;
    }

    /// <summary>Stores the date's bans as they are now, for a night that starts in this transaction. Null if there are none.</summary>
    public async Task<string?> SnapshotBans(Sql sql, DateOnly date, Settings settings)
    {
        var bans = (await On(sql, date, settings)).Where(entry => entry is { WithdrawnAt: null, Fact.Ban: not null }).Select(entry => entry.Fact)
            .ToList();
        var batch = new DocumentBatch();
        var id = bans.Count == 0 ? null : batch.Add(new NightBans(bans));
        await documents.Insert(sql, batch);
        return id;
    }

    private async Task<List<FactEntry>> Query(Sql sql, string query, object? values = null)
    {
        List<FactEntry> entries = [];
        foreach (var row in await sql.Query<(string Id, long? WithdrawnAt, string? WithdrawnBy)>(query, values))
        {
            entries.Add(new FactEntry(await documents.Get<Fact>(sql, row.Id), Sql.Time(row.WithdrawnAt), row.WithdrawnBy));
        }

        return entries;
    }
}
