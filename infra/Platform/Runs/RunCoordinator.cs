using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Runs;

/// <summary>
/// Makes every state change of a run. A step's documents, the next step, and any audit entry or alert commit in one transaction, and only once.
/// Each method returns the step that it added, if any, for the caller to send.
/// </summary>
internal sealed class RunCoordinator(Database database, DocumentStore documents, StepRepository steps, IRunPolicy policy)
{
    /// <param name="retried">A failed or cancelled run that this one replaces.</param>
    /// <param name="first">The first message of a replan or an approval, which skips earlier stages. By default, the command itself.</param>
    public Task<Step?> Start(IngestScenario command, DocumentBatch inputs, Guid? retried = null, IStageMessage? first = null) =>
        database.Write(sql => Start(sql, command, inputs, retried, first));

    public async Task<Step?> Start(Sql sql, IngestScenario command, DocumentBatch inputs, Guid? retried, IStageMessage? first = null)
    {
        var (request, id) = (command.Request, Sql.Key(command.Request.RunId));
        if (retried is not null && !await sql.Execute(
            "UPDATE runs SET retry_id = @id WHERE id = @retried AND state IN ('failed', 'cancelled') AND COALESCE(retry_id, @id) = @id",
            new { id, retried = Sql.Key(retried) }))
        {
            throw new BadInputException($"the run {retried} has been retried already");
        }

        await documents.Insert(sql, inputs);
        await sql.Execute(
            """
            INSERT INTO runs (id, command, service_date, state, started_at)
            SELECT @id, @json, @day, 'running', @Now WHERE NOT EXISTS (SELECT 1 FROM runs WHERE id = @id)
            """,
            new { id, json = StoredJson.Wrap(command), day = Sql.Key(request.Date), sql.Now });
        if (retried is not null)
        {
            await sql.Execute(
                "INSERT INTO run_labels (label, run_id) SELECT label, @id FROM run_labels WHERE run_id = @retried",
                new { id, retried = Sql.Key(retried) });
        }

        return await steps.Add(sql, request.RunId, first ?? command);
    }

    /// <summary>Adds a solver query as a step of a running run. Idempotent: the same query is not added twice.</summary>
    public Task<Step?> Ask(Guid run, AnswerScheme question, DocumentBatch inputs) => database.Write(async sql =>
    {
        await documents.Insert(sql, inputs);
        return await sql.Scalar<string>("SELECT state FROM runs WHERE id = @run", new { run = Sql.Key(run) }) == "running"
            ? await steps.Add(sql, run, question)
            : null;
    });

    /// <summary>A query's stored answer: a <see cref="SchemeAnswered"/> or a <see cref="RunFailed"/>. Null while it is unanswered.</summary>
    public async Task<object?> AnswerTo(Guid question) =>
        await database.Read(sql => sql.Scalar<string>("SELECT answer FROM steps WHERE id = @id", new { id = Sql.Key(question) })) is { } answer
            ? StoredJson.Unwrap(answer)
            : null;

    /// <summary>Marks a step done, stores its results and adds the next step. Does nothing if the step is already done or has been deleted.</summary>
    public Task<Step?> Commit(Step step, DocumentBatch results, object outcome) => database.Write(async sql =>
    {
        var answer = step.Message is AnswerScheme ? StoredJson.Wrap(outcome) : null;
        if (!await sql.Execute(
            "UPDATE steps SET state = 'done', queue = @Queue, due_at = @Now, answer = @answer WHERE id = @id AND state <> 'done'",
            new { id = Sql.Key(step.Id), step.Queue, sql.Now, answer }))
        {
            return null;
        }

        await documents.Insert(sql, results);
        return step.Message is IStageMessage stage ? await Advance(sql, stage, policy.NextMessage(stage, outcome)) : null;
    });

    /// <returns>Whether it was still running.</returns>
    public Task<bool> Cancel(Guid run) => database.Write(sql => Cancel(sql, run));

    public static async Task<bool> Cancel(Sql sql, Guid run)
    {
        if (!await End(sql, run, "cancelled", null))
        {
            return false;
        }

        await DeleteOpenSteps(sql, run);
        return true;
    }

    /// <summary>A worker that is running one of them fails to renew its lease, and stops.</summary>
    private static Task<bool> DeleteOpenSteps(Sql sql, Guid run) =>
        sql.Execute("DELETE FROM steps WHERE run_id = @run AND state <> 'done'", new { run = Sql.Key(run) });

    private static Task<bool> End(Sql sql, Guid run, string state, object? outcome) => sql.Execute(
        "UPDATE runs SET state = @state, ended_at = @Now, outcome = @json WHERE id = @run AND state = 'running'",
        new { run = Sql.Key(run), state, sql.Now, json = outcome is null ? null : StoredJson.Wrap(outcome) });

    private async Task<Step?> Advance(Sql sql, IStageMessage done, object next)
    {
        var run = done.Request.RunId;
        await DeleteOpenSteps(sql, run);
        if (next is IStageMessage { Request.Date: var date })
        {
            await sql.Execute("UPDATE runs SET service_date = @day WHERE id = @run", new { run = Sql.Key(run), day = Sql.Key(date) });
        }
        else
        {
            await End(sql, run, next is RunCompleted ? "completed" : "failed", next);
        }

        if (next is RunCompleted { AuditRecordId: { } record })
        {
            await AuditLog.Append(sql, run, record);
        }

        await policy.OnAdvanced(sql, done.Request, next);
        return await steps.Add(sql, run, next);
    }
}
