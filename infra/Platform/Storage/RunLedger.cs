using System.Data.Common;
using System.Text.Json;
using CwPipeline.Messages;
using Dapper;

namespace CwPipeline.Platform.Storage;

/// <summary>
/// Where each run stands. A stage's documents and the message that announces them commit in one transaction,
/// and the message waits here until the bus has it: the transactional outbox.
/// </summary>
internal sealed class RunLedger(Database database, DocumentStore documents)
{
    public Task Start(IngestScenario command, DocumentBatch inputs) => database.Write(async (connection, transaction) =>
    {
        await connection.ExecuteAsync(
            "INSERT INTO runs (id, state, started_at) VALUES (@run, 'running', @now)",
            new { run = Key(command.Request.RunId), now = Now() },
            transaction);
        await Record(connection, transaction, command.Request.RunId, "submission", inputs, command);
    });

    /// <summary>Whether the run still wants this stage: it has not ended, and the stage has not been done.</summary>
    public Task<bool> IsDue(Guid run, string stage) => database.Read(connection => IsDue(connection, null, run, stage));

    /// <summary>Changes nothing unless the stage is due.</summary>
    public Task Commit(Guid run, string stage, DocumentBatch results, object message) => database.Write(async (connection, transaction) =>
    {
        if (await IsDue(connection, transaction, run, stage))
        {
            await Record(connection, transaction, run, stage, results, message);
            if (message is RunCompleted or RunFailed)
            {
                await End(connection, transaction, run, message is RunFailed ? "failed" : "completed", (message as RunFailed)?.Reason);
            }
        }
    });

    public Task Cancel(Guid run) => database.Write((connection, transaction) => End(connection, transaction, run, "cancelled", null));

    public async Task<IReadOnlyList<(Guid Id, object Message)>> Unsent(Guid run)
    {
        var rows = await database.Read(connection => connection.QueryAsync<(string Id, string Type, string Json)>(
            "SELECT message_id, message_type, message FROM stages WHERE run_id = @run AND is_sent = 0", new { run = Key(run) }));
        return [.. rows.Select(row => (Guid.Parse(row.Id), JsonSerializer.Deserialize(row.Json, MessageType(row.Type), StoredJson.Default)!))];
    }

    public Task MarkSent(Guid run, Guid messageId) => database.Write((connection, transaction) => connection.ExecuteAsync(
        "UPDATE stages SET is_sent = 1 WHERE run_id = @run AND message_id = @message",
        new { run = Key(run), message = Key(messageId) }, transaction));

    private static async Task<bool> IsDue(DbConnection connection, DbTransaction? transaction, Guid run, string stage) =>
        await connection.ExecuteScalarAsync<int>(
            """
            SELECT COUNT(*) FROM runs
            WHERE id = @run AND state = 'running' AND NOT EXISTS (SELECT 1 FROM stages WHERE run_id = @run AND stage = @stage)
            """,
            new { run = Key(run), stage },
            transaction) > 0;

    private async Task Record(DbConnection connection, DbTransaction transaction, Guid run, string stage, DocumentBatch results, object message)
    {
        foreach (var document in results.Documents)
        {
            await documents.Insert(connection, transaction, document);
        }

        await connection.ExecuteAsync(
            """
            INSERT INTO stages (run_id, stage, message_id, message_type, message, is_sent)
            VALUES (@run, @stage, @id, @type, @json, 0)
            """,
            new
            {
                run = Key(run),
                stage,
                id = Key(Guid.CreateVersion7()),
                type = message.GetType().FullName,
                json = JsonSerializer.Serialize(message, message.GetType(), StoredJson.Default),
            },
            transaction);
    }

    private static Task<int> End(DbConnection connection, DbTransaction transaction, Guid run, string state, string? reason) =>
        connection.ExecuteAsync(
            "UPDATE runs SET state = @state, ended_at = @now, reason = @reason WHERE id = @run AND state = 'running'",
            new { run = Key(run), state, now = Now(), reason },
            transaction);

    private static Type MessageType(string name) => typeof(IStageMessage).Assembly.GetType(name, throwOnError: true)!;

    private static string Key(Guid id) => id.ToString();

    private static string Now() => DateTime.UtcNow.ToString("O");
}
