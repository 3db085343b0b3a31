using CwPipeline.Messages;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Retention;

/// <summary>
/// Deletes what is old and that no audit needs: the steps of ended runs, runs that decided nothing, GPS surveys, drivers' reports, and
/// then every document that nothing refers to.
/// </summary>
internal sealed class RetentionService(Database database)
{
    /// <returns>Null if a run is under way. It may have stored a document that it does not refer to yet, so nothing is deleted.</returns>
    public async Task<Pruned?> Prune(TimeSpan age)
    {
        if (await database.Read(IsBusy))
        {
            return null;
        }

        // Reading a year of decisions takes a while, so it is done first, and only what is new is read under the store's lock.
        var references = new ReachableDocuments();
        await database.ReadSnapshot(references.FindUnreachable);
        return await database.Write(async sql =>
        {
            if (await IsBusy(sql))
            {
                return null;
            }

            var oldest = new { oldest = sql.After(-age) };
            await sql.Execute("DELETE FROM steps WHERE state = 'done' AND run_id IN (SELECT id FROM runs WHERE ended_at < @oldest)", oldest);
            await sql.Execute("DELETE FROM survey_dates WHERE files_id IN (SELECT files_id FROM surveys WHERE received_at < @oldest)", oldest);
            await sql.Execute("DELETE FROM surveys WHERE received_at < @oldest", oldest);

            // A shift may end two days after its date begins in UTC.
            await DriverReportRepository.DeleteBefore(sql, DateOnly.FromDateTime(Sql.Time(sql.After(-age)).UtcDateTime).AddDays(-2));
            var runs = await DeleteRunsThatDecidedNothing(sql, oldest);
            var documents = await references.FindUnreachable(sql);
            await sql.Execute("DELETE FROM documents WHERE id = @id", documents.ConvertAll(id => new { id }));
            return new Pruned(runs, documents.Count);
        });
    }

    private static async Task<bool> IsBusy(Sql sql) => await sql.Scalar<int>("SELECT COUNT(*) FROM runs WHERE state = 'running'") > 0;

    private static async Task<int> DeleteRunsThatDecidedNothing(Sql sql, object oldest)
    {
        var candidates = await sql.Query<(string Id, string? Outcome)>(
            """
            SELECT id, outcome FROM runs WHERE ended_at < @oldest AND id NOT IN (SELECT run_id FROM audit)
              AND id NOT IN (SELECT run_id FROM feeds WHERE run_id IS NOT NULL) AND id NOT IN (SELECT run_id FROM steps)
            """,
            oldest);

        // A run whose audit row has gone is the evidence of that, so it stays.
        var runs = candidates.FindAll(run => run.Outcome is null || StoredJson.Unwrap(run.Outcome) is not RunCompleted { AuditRecordId: not null });
        await sql.Execute("DELETE FROM runs WHERE id = @Id", runs.ConvertAll(run => new { run.Id }));
        return runs.Count;
    }
}

/// <summary>How much was deleted.</summary>
internal sealed record Pruned(int Runs, int Documents);
