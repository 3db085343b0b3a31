using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Amendments;

/// <summary>Starts a run that changes an earlier one's orders. For a night it is the date's next revision; for a study, another study.</summary>
internal sealed class AmendmentService(Database database, DocumentStore documents, RunCoordinator ledger)
{
    /// <param name="first">The message with which it enters the pipeline.</param>
    public Task<Step> Start(Run earlier, Amendment amendment, DocumentBatch inputs, Func<RunRequest, IStageMessage> first) =>
        database.Write(sql => Start(sql, earlier, amendment, inputs, first));

    /// <exception cref="ConflictException">If the night's orders are no longer those of <paramref name="earlier"/>.</exception>
    public async Task<Step> Start(Sql sql, Run earlier, Amendment amendment, DocumentBatch inputs, Func<RunRequest, IStageMessage> first)
    {
        var request = new RunRequest(Guid.CreateVersion7(), Job.Plan, earlier.Date, earlier.Command.Request.Seed,
            Deadline: null)
        { Amendment = amendment };
        if (earlier.Command.Request.Night is { } night)
        {
            var revisions = (await NightRepository.All(sql)).FindAll(row => row.Date == earlier.Date);
            if (revisions.FindLast(row => row.IsLive) is { } live && live.RunId != earlier.Id)
            {
                throw new ConflictException($"revision {live.Revision} of {live.Date:O} has replaced these orders; it is {live.StateName}");
            }

            var feed = await documents.Get<Feed>(sql, night.FeedId)
                with
            { Revision = revisions[^1].Revision + 1, ReceivedAt = Sql.Time(sql.Now), Amendment = amendment };

            // Apart from the inputs, since a transaction that is tried again must leave nothing of its first try.
            var own = new DocumentBatch();
            request = request with { Night = new Night(own.Add(feed), night.SetupId, Cutoff: Sql.Time(sql.Now), night.CarryOverId) };
            await documents.Insert(sql, own);
            await sql.Execute(
                "INSERT INTO feeds (service_date, revision, feed_id, run_id, is_published) VALUES (@date, @Revision, @FeedId, @run, 0)",
                new { date = Sql.Key(feed.Date), feed.Revision, request.Night.FeedId, run = Sql.Key(request.RunId) });
        }

        return (await ledger.Start(sql, earlier.Command with { Request = request }, inputs, retried: null, first(request)))!;
    }
}
