using CwPipeline.Messages;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>
/// Starts a run that changes an earlier run's orders. The function <c>first</c> builds its first message, which decides its first stage.
/// </summary>
internal sealed class AmendmentService(DocumentStore documents, RunCoordinator coordinator)
{
    /// <summary>A run that is no revision: a preview, or the replan of a study.</summary>
    public async Task<Step> StartAside(Run earlier, Amendment amendment, DocumentBatch inputs, Func<RunRequest, IStageMessage> first)
    {
        var request = RequestFor(earlier, amendment);
        return (await coordinator.Start(earlier.Command with { Request = request }, inputs, retried: null, first(request)))!;
    }

    /// <summary>The date's next revision, which obeys the whole record. A feed that is waiting gets this run as its own.</summary>
    public async Task<Step> StartRevision(Sql sql, DayRecord record, Amendment amendment, DocumentBatch inputs, Func<RunRequest, IStageMessage> first)
    {
        // A separate batch, so that a retried transaction leaves nothing from its first attempt in the caller's inputs.
        var (earlier, own) = (record.InForce!.Run!, new DocumentBatch());
        var feed = record.Waiting?.Feed ?? (record.Feed ?? record.InForce.Feed with { Digest = "", Rows = 0, Tonnes = 0 }) with
        {
            Revision = record.Revisions[^1].Number + 1,
            ReceivedAt = Sql.Time(sql.Now),
            Amendment = amendment,
            BanChange = null,
        };
        var feedId = record.Waiting?.Row.FeedId ?? own.Add(feed);
        var night = earlier.Command.Request.Night!;
        var request = RequestFor(earlier, amendment) with
        {
            Night = new Night(feedId, amendment.Kind == AmendmentKind.Replan ? record.SetupId : night.SetupId, Sql.Time(sql.Now), night.CarryOverId)
            {
                FactsId = own.Add(new ObeyedFacts([.. record.Standing])),
            },
        };
        await documents.Insert(sql, own);
        await (record.Waiting is null ? NightRepository.AddRevision(sql, feed, feedId) : Task.CompletedTask);
        await NightRepository.SetRun(sql, feed.Date, feed.Revision, request.RunId, before: null);
        return (await coordinator.Start(sql, earlier.Command with { Request = request }, inputs, retried: null, first(request)))!;
    }

    private static RunRequest RequestFor(Run earlier, Amendment amendment) =>
        new(Guid.CreateVersion7(), Job.Plan, earlier.Date, earlier.Command.Request.Seed, Deadline: null) { Amendment = amendment };
}
