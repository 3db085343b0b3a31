namespace CwPipeline.Platform.Storage;

/// <summary>The ids of recent transactions, so that a writer whose commit got no reply can ask whether it took effect.</summary>
internal static class CommitLog
{
    /// <summary>Far longer than a write is retried, and than hosts' clocks differ.</summary>
    private static readonly TimeSpan Kept = TimeSpan.FromMinutes(10);

    public static Task<bool> Add(Sql sql, Guid id) => sql.Execute(
        "DELETE FROM commits WHERE committed_at < @oldest; INSERT INTO commits (id, committed_at) VALUES (@id, @Now)",
        new { id = Sql.Key(id), sql.Now, oldest = sql.After(-Kept) });

    public static async Task<bool> Holds(Sql sql, Guid id) =>
        await sql.Scalar<int>("SELECT COUNT(*) FROM commits WHERE id = @id", new { id = Sql.Key(id) }) > 0;
}
