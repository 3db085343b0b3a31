using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Amendments;

/// <summary>
/// Starts a run that changes an earlier run's orders: a replan or an approval. If the earlier run was a night's, the
/// new one becomes that date's next revision.
/// </summary>
internal sealed class AmendmentService(Database database, DocumentStore documents, RunCoordinator coordinator)
{
    /// <param name="first">Builds the new run's first message, which decides the stage that it starts at.</param>
    /// <param name="bansId">The added bans that the new orders obey, if they are more than the earlier ones did.</param>
    public Task<Step> Start(Run earlier, Amendment amendment, DocumentBatch inputs, Func<RunRequest, IStageMessage> first, string? bansId = null) =>
        database.Write(sql => Start(sql, earlier, amendment, inputs, first, bansId));

    /// <exception cref="ConflictException">If the night's orders are no longer those of <paramref name="earlier"/>.</exception>
    public async Task<Step> Start(
        Sql sql, Run earlier, Amendment amendment, DocumentBatch inputs, Func<RunRequest, IStageMessage> first, string? bansId = null)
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
            { Revision = revisions[^1].Revision + 1, ReceivedAt = Sql.Time(sql.Now), Amendment = amendment, BanChange = null };

            // A separate batch, so that a retried transaction leaves nothing from its first attempt in the caller's inputs.
            var feedBatch = new DocumentBatch();
            request = request with
            {
                Night = new Night(feedBatch.Add(feed), night.SetupId, Cutoff: Sql.Time(sql.Now), night.CarryOverId)
                {
                    BansId = bansId ?? night.BansId,
                },
            };
            await documents.Insert(sql, feedBatch);
            await sql.Execute(
                "INSERT INTO feeds (service_date, revision, feed_id, run_id, is_published) VALUES (@date, @Revision, @FeedId, @run, 0)",
                new { date = Sql.Key(feed.Date), feed.Revision, request.Night.FeedId, run = Sql.Key(request.RunId) });
        }

        return (await coordinator.Start(sql, earlier.Command with { Request = request }, inputs, retried: null, first(request)))!;
    }
}
