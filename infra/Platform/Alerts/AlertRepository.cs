using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Alerts;

/// <summary>Stores alerts and tracks their delivery. An alert can be raised in the transaction that causes it, and is delivered afterwards.</summary>
internal sealed class AlertRepository(Database database)
{
    private const string Select = "SELECT id, kind, service_date, run_id, message, raised_at, cleared_at FROM alerts ";

    /// <summary>Older alerts are not posted, so that a new or repaired webhook does not receive stale ones.</summary>
    private static readonly TimeSpan MaxAgeToPost = TimeSpan.FromDays(1);

    private static readonly TimeSpan PostRetryDelay = TimeSpan.FromMinutes(1);

    public static Task<bool> Raise(Sql sql, Alert alert) => sql.Execute(
        """
        INSERT INTO alerts (id, kind, service_date, run_id, message, raised_at, is_logged, post_at)
        SELECT @Id, @Kind, @day, @run, @Message, @Now, 0, @Now WHERE NOT EXISTS (SELECT 1 FROM alerts WHERE id = @Id)
        """,
        new { alert.Id, alert.Kind, day = Sql.Key(alert.Date), run = Sql.Key(alert.RunId), alert.Message, sql.Now });

    public static Task<bool> Clear(Sql sql, string id) =>
        sql.Execute("UPDATE alerts SET cleared_at = @Now WHERE id = @id AND cleared_at IS NULL", new { id, sql.Now });

    public static Task<List<Alert>> Open(Sql sql, string kind) => Query(sql, Select + "WHERE kind = @kind AND cleared_at IS NULL", new { kind });

    /// <summary>Idempotent. It reads first to avoid taking the write lock, since periodic jobs raise the same alert every second.</summary>
    public async Task Raise(Alert alert)
    {
        if (await database.Read(sql => sql.Scalar<int>("SELECT COUNT(*) FROM alerts WHERE id = @Id", new { alert.Id })) == 0)
        {
            await database.Write(sql => Raise(sql, alert));
        }
    }

    /// <summary>Stores an alert that was raised and logged while the store could not take it.</summary>
    public Task AddDelivered(Alert alert, bool isPosted) => database.Write(async sql => await Raise(sql, alert) && await sql.Execute(
        "UPDATE alerts SET raised_at = @raised, is_logged = 1, post_at = @postAt WHERE id = @Id",
        new { alert.Id, raised = alert.RaisedAt.ToUnixTimeMilliseconds(), postAt = isPosted ? (long?)null : sql.Now }));

    public Task<bool> Clear(string id) => database.Write(sql => Clear(sql, id));

    /// <summary>Oldest first.</summary>
    public Task<List<Alert>> All() => database.Read(sql => Query(sql, Select + "ORDER BY raised_at, id"));

    public Task<List<Alert>> Unlogged() => database.Read(sql => Query(sql, Select + "WHERE is_logged = 0 ORDER BY raised_at"));

    public Task<bool> TryClaimForLog(Alert alert) =>
        database.Write(sql => sql.Execute("UPDATE alerts SET is_logged = 1 WHERE id = @Id AND is_logged = 0", new { alert.Id }));

    public Task<List<Alert>> Unposted() => database.Read(sql => Query(
        sql, Select + "WHERE post_at <= @Now AND raised_at > @since ORDER BY raised_at", new { sql.Now, since = sql.After(-MaxAgeToPost) }));

    /// <summary>Claims the alert for one delivery attempt. It is retried later unless <see cref="MarkPosted"/> is called.</summary>
    public Task<bool> TryClaimForPost(Alert alert) => database.Write(sql => sql.Execute(
        "UPDATE alerts SET post_at = @again WHERE id = @Id AND post_at <= @Now", new { alert.Id, sql.Now, again = sql.After(PostRetryDelay) }));

    public Task MarkPosted(Alert alert) => database.Write(sql => sql.Execute("UPDATE alerts SET post_at = NULL WHERE id = @Id", new { alert.Id }));

    private static async Task<List<Alert>> Query(Sql sql, string query, object? values = null) =>
        (await sql.Query<(string Id, string Kind, string? Date, string? Run, string Message, long Raised, long? Cleared)>(query, values))
        .ConvertAll(row => new Alert(row.Id, row.Kind, Sql.Date(row.Date), Sql.Id(row.Run), row.Message)
        {
            RaisedAt = Sql.Time(row.Raised),
            ClearedAt = Sql.Time(row.Cleared),
        });
}
