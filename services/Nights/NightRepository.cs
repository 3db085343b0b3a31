using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>The feeds of each service date, and the one run of each. Nothing is overwritten: a correction is a new revision.</summary>
internal sealed class NightRepository(Database database, DocumentStore documents, RunCoordinator coordinator, FactRepository facts)
{
    private const string Select = """
        SELECT feeds.service_date, feeds.revision, feeds.feed_id, feeds.run_id, runs.state, feeds.is_published,
          (SELECT COALESCE(MAX(later.revision), 0) FROM feeds AS later
                WHERE later.service_date = feeds.service_date AND (later.run_id IS NOT NULL OR NOT EXISTS (
                    SELECT 1 FROM facts
                    WHERE facts.service_date = later.service_date AND facts.feed_revision = later.revision
                      AND facts.withdrawn_at IS NULL))) AS latest,
               (SELECT COUNT(*) FROM facts
                WHERE facts.service_date = feeds.service_date AND facts.feed_revision = feeds.revision AND facts.withdrawn_at IS NULL) AS withdrawals
        FROM feeds LEFT JOIN runs ON runs.id = feeds.run_id

        """;

    /// <summary>By date and revision.</summary>
    public static Task<List<NightRevision>> All(Sql sql) => Query(sql, Select + "ORDER BY feeds.service_date, feeds.revision");

    public static Task<List<NightRevision>> On(Sql sql, DateOnly date) =>
        Query(sql, Select + "WHERE feeds.service_date = @date ORDER BY feeds.revision", new { date = Sql.Key(date) });

    /// <summary>The run whose orders apply on a date: its last completed one. Null if it has none.</summary>
    public static async Task<Guid?> RunInForce(Sql sql, DateOnly date) => await CompletedRuns(sql, date) is [.., var last] ? last : null;

    /// <summary>The runs that have given a date orders, oldest first.</summary>
    public static async Task<List<Guid>> CompletedRuns(Sql sql, DateOnly date) => (await sql.Query<string>(
        """
        SELECT runs.id FROM feeds JOIN runs ON runs.id = feeds.run_id
        WHERE feeds.service_date = @date AND runs.state = 'completed' ORDER BY feeds.revision
        """,
        new { date = Sql.Key(date) })).ConvertAll(Guid.Parse);

    /// <returns>False if the revision's run is no longer <paramref name="before"/>.</returns>
    public static Task<bool> SetRun(Sql sql, DateOnly date, int revision, Guid run, Guid? before) => sql.Execute(
        "UPDATE feeds SET run_id = @run WHERE service_date = @date AND revision = @revision AND COALESCE(run_id, '') = @before",
        new { run = Sql.Key(run), date = Sql.Key(date), revision, before = Sql.Key(before) ?? "" });

    /// <summary>Adds a revision whose run is still to start.</summary>
    public static Task AddRevision(Sql sql, Feed feed, string feedId) => sql.Execute(
        "INSERT INTO feeds (service_date, revision, feed_id, is_published) VALUES (@date, @Revision, @feedId, 0)",
        new { date = Sql.Key(feed.Date), feed.Revision, feedId });

    public Task<List<NightRevision>> All() => database.Read(All);

    public Task<Guid?> RunInForce(DateOnly date) => database.Read(sql => RunInForce(sql, date));

    public Task<List<Guid>> CompletedRuns(DateOnly date) => database.Read(sql => CompletedRuns(sql, date));

    /// <summary>The dates from this one on that have had a run.</summary>
    public async Task<List<DateOnly>> DatesInPlay(DateOnly first) => (await database.Read(sql => sql.Query<string>(
        "SELECT DISTINCT service_date FROM feeds WHERE service_date >= @first AND run_id IS NOT NULL", new { first = Sql.Key(first) })))
        .ConvertAll(date => Sql.Date(date)!.Value);

    /// <summary>The revisions whose orders have not been written to the orders folder.</summary>
    public Task<List<NightRevision>> Unpublished() =>
        database.Read(sql => Query(sql, Select + "WHERE feeds.is_published = 0 ORDER BY feeds.service_date, feeds.revision"));

    /// <summary>Adds a feed, whose file is stored, as its date's next revision.</summary>
    public async Task<Feed> AddFeed(Sql sql, Feed day)
    {
        var batch = new DocumentBatch();
        var feed = day with { Revision = ((await On(sql, day.Date)).LastOrDefault()?.Revision ?? 0) + 1, ReceivedAt = Sql.Time(sql.Now) };
        await AddRevision(sql, feed, batch.Add(feed));
        await AlertRepository.Clear(sql, $"{AlertKinds.MissingFeed}/{day.Date:O}");
        await documents.Insert(sql, batch);
        return feed;
    }

    /// <summary>The latest feed that was sent for the date and has not been withdrawn.</summary>
    public async Task<Feed?> StandingFeed(Sql sql, DateOnly date)
    {
        foreach (var row in (await On(sql, date)).Where(row => !row.IsWithdrawn).Reverse())
        {
            if (await documents.Get<Feed>(sql, row.FeedId) is var feed && feed.IsOriginal())
            {
                return feed;
            }
        }

        return null;
    }

    public Task<Feed?> StandingFeed(DateOnly date) => database.Read(sql => StandingFeed(sql, date));

    /// <summary>Stores each date whose demand differs from the feed that stands for it.</summary>
    /// <param name="receipt">An inbox file's idempotency key, so that only one process imports it. Null for an upload.</param>
    /// <param name="alerts">To be raised in the same transaction.</param>
    public Task<List<(Feed Feed, bool IsNew)>> Receive(
        NamedFile file, IReadOnlyList<Feed> days, string? receipt, params IReadOnlyList<Alert> alerts) => database.Write(async sql =>
    {
        foreach (var alert in alerts)
        {
            await AlertRepository.Raise(sql, alert);
        }

        List<(Feed, bool)> received = [];
        var batch = new DocumentBatch();
        string? contentId = null;
        foreach (var day in receipt is null || await ReceiptRepository.Record(sql, receipt, isAccepted: true) ? days : [])
        {
            received.Add(await StandingFeed(sql, day.Date) is { } standing && standing.Digest == day.Digest
                ? (standing, false)
                : (await AddFeed(sql, day with { ContentId = contentId ??= batch.Add(file.Content) }), true));
        }

        await documents.Insert(sql, batch);
        return received;
    });

    /// <summary>Checks and raises in one transaction, so that a feed which arrives at the same moment cannot leave a stale alert.</summary>
    public Task AlertIfFeedMissing(DateOnly day) => database.Write(async sql =>
        await sql.Scalar<int>("SELECT COUNT(*) FROM feeds WHERE service_date = @date", new { date = Sql.Key(day) }) == 0
        && await AlertRepository.Raise(sql, new Alert(
            $"{AlertKinds.MissingFeed}/{day:O}", AlertKinds.MissingFeed, day, null,
            $"No feed has come for {day:O}. Its run starts as soon as one does.")));

    /// <summary>
    /// Starts a revision's run. Null if another process won the race, so that its run is no longer the one in <paramref name="night"/>.
    /// The date's bans are read in the same transaction, so a ban that is added meanwhile is either obeyed or finds the run.
    /// </summary>
    public Task<Step?> Start(NightRevision night, IngestScenario command, DocumentBatch inputs, Settings settings) => database.Write(async sql =>
    {
        if (!await SetRun(sql, night.Date, night.Revision, command.Request.RunId, night.RunId))
        {
            return null;
        }

        var request = command.Request with { Night = command.Request.Night! with { BansId = await facts.SnapshotBans(sql, night.Date, settings) } };
        var first = await coordinator.Start(sql, command with { Request = request }, inputs, night.RunId);
        await NightProposalAlerts.Update(sql);
        return first;
    });

    public Task MarkPublished(NightRevision night) => database.Write(async sql =>
    {
        await AlertRepository.Clear(sql, $"{AlertKinds.OrdersNotWritten}/{night.RunId}");
        return await sql.Execute(
            "UPDATE feeds SET is_published = 1 WHERE service_date = @date AND revision = @Revision",
            new { date = Sql.Key(night.Date), night.Revision });
    });

    private static async Task<List<NightRevision>> Query(Sql sql, string query, object? values = null) =>
        (await sql.Query<(string Date, int Revision, string Feed, string? Run, string? State, int Published, int Last, int Withdrawals)>(
            query, values))
            .ConvertAll(row => new NightRevision(
                Sql.Date(row.Date)!.Value, row.Revision, row.Feed, Sql.Id(row.Run),
                row.State is null ? null : Enum.Parse<RunState>(row.State, ignoreCase: true), row.Revision == row.Last, row.Published == 1)
            { IsWithdrawn = row.Withdrawals > 0 });
}
