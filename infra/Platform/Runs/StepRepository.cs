using System.Diagnostics;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Runs;

/// <summary>
/// The transactional outbox and the leases. A step is written in the transaction that causes it, and is sent until a worker acquires its lease.
/// If that lease expires, the step is sent again.
/// </summary>
internal sealed class StepRepository(Database database, PlatformOptions options)
{
    private const string Select = "SELECT id, run_id, queue, message, trace, state, holder, created_at, due_at, waited, attempts FROM steps ";

    private static readonly TimeSpan MaxResendDelay = TimeSpan.FromMinutes(5);

    /// <summary>A deterministic id. A solver query's deadline is left out, so that a restarted fee search finds its earlier answers.</summary>
    public static Guid IdOf(Guid run, object message)
    {
        var content = StoredJson.Wrap(message is AnswerScheme question ? question with { Deadline = null } : message);
        return NameBasedId.Of(run + content);
    }

    /// <returns>The step, for the caller to send once it has committed; null if it was there already.</returns>
    public async Task<Step?> Add(Sql sql, Guid run, object message)
    {
        var step = new Step(
            IdOf(run, message), run, Queues.Of(message), message, Activity.Current?.Id, StepState.Waiting, LeaseHolder.Current,
            Sql.Time(sql.Now), Sql.Time(sql.After(options.Lease)), TimeSpan.Zero, 0);
        var isNew = await sql.Execute(
            """
            INSERT INTO steps (id, run_id, queue, message, trace, state, holder, created_at, due_at, waited, attempts)
            SELECT @id, @run, @Queue, @json, @Trace, 'waiting', @Holder, @Now, @due, 0, 0
            WHERE NOT EXISTS (SELECT 1 FROM steps WHERE id = @id)
            """,
            new
            {
                id = Sql.Key(step.Id),
                run = Sql.Key(run),
                step.Queue,
                json = StoredJson.Wrap(message),
                step.Trace,
                step.Holder,
                sql.Now,
                due = sql.After(options.Lease),
            });
        return isNew ? step : null;
    }

    /// <summary>Takes the step's lease. Null if the step is done, deleted or still leased, which makes duplicate deliveries harmless.</summary>
    public Task<Step?> Acquire(Guid id) => database.Write(async sql => await sql.Execute(
        """
        UPDATE steps SET state = 'working', holder = @me, due_at = @due, waited = 0, attempts = attempts + 1
        WHERE id = @id AND (state = 'waiting' OR (state = 'working' AND due_at <= @Now))
        """,
        new { id = Sql.Key(id), me = LeaseHolder.Current, due = sql.After(options.Lease), sql.Now })
            ? (await Query(sql, Select + "WHERE id = @id", new { id = Sql.Key(id) }))[0]
            : null);

    /// <summary>Extends the lease. It also recovers one that expired during a store outage, if no other worker has taken the step.</summary>
    /// <returns>False if this process should stop working on the step.</returns>
    public Task<bool> Renew(Guid id) => database.Write(sql => sql.Execute(
        """
        UPDATE steps SET state = 'working', holder = @me, due_at = @due
        WHERE id = @id AND (state = 'waiting' OR (state = 'working' AND holder = @me))
        """,
        new { id = Sql.Key(id), me = LeaseHolder.Current, due = sql.After(options.Lease) }));

    /// <summary>Gives up the lease at a clean shutdown, without counting the attempt.</summary>
    public Task Release(Guid id) => database.Write(sql => sql.Execute(
        "UPDATE steps SET state = 'waiting', due_at = @Now, attempts = attempts - 1 WHERE id = @id AND state = 'working' AND holder = @me",
        new { id = Sql.Key(id), me = LeaseHolder.Current, sql.Now }));

    /// <summary>Records that an overdue step was sent again. The next resend backs off, so that a stopped service's queue stays short.</summary>
    public Task MarkResent(Step step) => database.Write(sql =>
    {
        var pause = (long)Math.Max(options.Lease.TotalMilliseconds, Math.Min(step.Waited.TotalMilliseconds, MaxResendDelay.TotalMilliseconds));
        return sql.Execute(
            """
            UPDATE steps SET state = 'waiting', holder = @me, due_at = @Now + @pause, waited = waited + @pause
            WHERE id = @id AND state <> 'done' AND due_at = @seen
            """,
            new { id = Sql.Key(step.Id), me = LeaseHolder.Current, sql.Now, pause, seen = step.DueAt.ToUnixTimeMilliseconds() });
    });

    /// <summary>Expires the leases of this machine's dead processes, so that a restart need not wait for them to time out.</summary>
    public async Task ExpireOrphanedLeases()
    {
        foreach (var holder in (await Open()).Select(step => step.Holder).Distinct().Where(LeaseHolder.HasDied))
        {
            await database.Write(sql => sql.Execute(
                "UPDATE steps SET due_at = @Now WHERE state IN ('waiting', 'working') AND holder = @holder", new { holder, sql.Now }));
        }
    }

    public Task<List<Step>> Open() => database.Read(sql => Query(sql, Select + "WHERE state IN ('waiting', 'working') ORDER BY created_at"));

    public Task<List<Step>> Due() =>
        database.Read(sql => Query(sql, Select + "WHERE state IN ('waiting', 'working') AND due_at <= @Now ORDER BY created_at", new { sql.Now }));

    public Task<List<Step>> Of(Guid run) =>
        database.Read(sql => Query(sql, Select + "WHERE run_id = @run ORDER BY created_at, due_at", new { run = Sql.Key(run) }));

    /// <summary>A run's messages and answers as raw JSON.</summary>
    public Task<List<string>> RawMessages(Guid run) => database.Read(sql => sql.Query<string>(
        "SELECT message FROM steps WHERE run_id = @run UNION ALL SELECT answer FROM steps WHERE run_id = @run AND answer IS NOT NULL",
        new { run = Sql.Key(run) }));

    /// <summary>
    /// A queue whose service seems to be down: the run has waited on it for the whole timeout, and none of its steps, of any run, was worked on
    /// in that time. Null if there is none.
    /// </summary>
    public Task<string?> FindStalledQueue(Guid run, TimeSpan timeout) => database.Read(sql => sql.Scalar<string>(
        """
        SELECT MIN(mine.queue) FROM steps AS mine
        WHERE mine.run_id = @run AND mine.state <> 'done' AND mine.created_at < @since AND NOT EXISTS (
          SELECT 1 FROM steps AS other WHERE other.state IN ('working', 'done') AND other.queue = mine.queue AND other.due_at >= @since)
        """,
        new { run = Sql.Key(run), since = sql.After(-timeout) }));

    private static async Task<List<Step>> Query(Sql sql, string query, object? values = null) =>
        (await sql.Query<(string Id, string Run, string Queue, string Message, string? Trace, string State, string Holder,
            long Created, long Due, long Waited, int Attempts)>(query, values))
        .ConvertAll(row =>
        {
            // An earlier release may have routed an open step to another queue, so the current routing overrides the stored one.
            var (message, state) = (StoredJson.Unwrap(row.Message), Enum.Parse<StepState>(row.State, ignoreCase: true));
            return new Step(
                Guid.Parse(row.Id), Guid.Parse(row.Run), state == StepState.Done ? row.Queue : Queues.Of(message), message, row.Trace, state,
                row.Holder, Sql.Time(row.Created), Sql.Time(row.Due), TimeSpan.FromMilliseconds(row.Waited), row.Attempts);
        });
}
