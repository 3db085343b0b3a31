using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Audit;

/// <summary>The append-only hash chain of fee decisions.</summary>
internal sealed class AuditLog(Database database)
{
    private const string Select = "SELECT number, run_id, record_id, recorded_at, previous, hash FROM audit ";

    /// <summary>Call it in the transaction that completes the run, so that every published decision is recorded exactly once.</summary>
    public static async Task Append(Sql sql, Guid run, string recordId)
    {
        var last = (await Query(sql, Select + "WHERE number = (SELECT MAX(number) FROM audit)")).SingleOrDefault();
        var entry = new AuditEntry((last?.Number ?? 0) + 1, Sql.Key(run), recordId, sql.Now, last?.Hash ?? AuditEntry.Origin, "");
        await sql.Execute(
            """
            INSERT INTO audit (number, run_id, record_id, recorded_at, previous, hash)
            VALUES (@Number, @RunId, @RecordId, @RecordedAt, @Previous, @Hash)
            """,
            entry with { Hash = entry.ComputeHash() });
    }

    public Task<List<AuditEntry>> All() => database.Read(sql => Query(sql, Select + "ORDER BY number"));

    public static async Task<AuditEntry?> Of(Sql sql, Guid run) =>
        (await Query(sql, Select + "WHERE run_id = @run", new { run = Sql.Key(run) })).SingleOrDefault();

    public Task<AuditEntry?> Of(Guid run) => database.Read(sql => Of(sql, run));

    private static async Task<List<AuditEntry>> Query(Sql sql, string query, object? values = null) =>
        (await sql.Query<(long Number, string Run, string Record, long At, string Previous, string Hash)>(query, values))
        .ConvertAll(row => new AuditEntry(row.Number, row.Run, row.Record, row.At, row.Previous, row.Hash));
}
