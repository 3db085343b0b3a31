using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Files;
using CwPipeline.Platform.Nights;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Audit;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.Platform;

/// <summary>What a store must do, whichever engine it is. <c>One</c> and <c>Other</c> stand for two processes.</summary>
public abstract class StoreSuite : IAsyncLifetime
{
    private static readonly DateOnly Monday = new(2026, 3, 2);
    private static readonly TimeSpan Lease = new PlatformOptions().Lease;

    private readonly FakeTimeProvider clock = new();
    private readonly List<Bench> processes = [];

    private Bench One => Process(0);

    private Bench Other => Process(1);

    public Task InitializeAsync() => Task.CompletedTask;

    public virtual Task DisposeAsync() => Task.WhenAll(processes.Select(process => process.DisposeAsync().AsTask()));

    [SkippableFact]
    public async Task Five_services_that_start_together_migrate_once()
    {
        await Task.WhenAll(Enumerable.Range(0, 5).Select(Process).ToList().Select(process => process.Get<Database>().Migrate()));

        var scripts = await One.Get<Database>().Read(sql => sql.Query<string>("SELECT ScriptName FROM SchemaVersions"));
        Assert.NotEmpty(scripts);
        Assert.Distinct(scripts);
    }

    [SkippableFact]
    public async Task A_store_from_a_later_version_is_refused()
    {
        await One.Get<Database>().Write(sql => sql.Execute(MarkAsLater()));

        Assert.Contains("later version", (await Assert.ThrowsAsync<UnavailableException>(Other.Get<Database>().Migrate)).Message);
    }

    [SkippableFact]
    public async Task Another_process_reads_back_what_was_stored_once()
    {
        var scenario = RandomDay.Scenario(7);

        await RoundTrip(scenario);
        await RoundTrip(scenario);
        await RoundTrip(scenario.Roads);
        await RoundTrip(scenario.Network());
        await RoundTrip(RandomDay.Scheme(scenario, 7));
        await RoundTrip(Yard.Plan);
        await RoundTrip(Array.Empty<byte>());
        await RoundTrip(Enumerable.Range(0, 100_000).Select(index => (byte)index).ToArray());
        Assert.Equal(1, await Count(nameof(Scenario)));

        async Task RoundTrip<T>(T value)
            where T : class
        {
            var id = await One.Get<DocumentStore>().Put(value);
            Assert.Equal(id, Document.Of(await Other.Get<DocumentStore>().Get<T>(id)).Id);
        }
    }

    [SkippableFact]
    public async Task A_changed_document_is_not_used()
    {
        var id = await One.Get<DocumentStore>().Put(Scheme.Market);
        await One.Get<Database>().Write(sql => sql.Execute("UPDATE documents SET body = @body", new { body = "{}"u8.ToArray() }));

        await Assert.ThrowsAsync<CheckFailedException>(() => Other.Get<DocumentStore>().Get<Scheme>(id));
    }

    [SkippableFact]
    public async Task A_step_is_taken_by_one_process_and_done_once()
    {
        var step = await One.Start();

        var takers = await Task.WhenAll(Enumerable.Range(0, 6).Select(index => Process(index % 2).Get<StepBook>()).ToList()
            .Select(steps => Task.Run(() => steps.Take(step.Id))));
        var next = await One.Commit(step, Ingested(step, "first"), Scheme.Market);

        Assert.Single(takers, taken => taken is not null);
        Assert.Null(await Other.Commit(step, Ingested(step, "second"), Yard.Plan));
        Assert.Null(await Other.Get<StepBook>().Take(step.Id));
        Assert.Equal(next, Assert.Single(await Other.Get<StepBook>().Open()));
        Assert.Equal((1, 0), (await Count(nameof(Scheme)), await Count(nameof(Plan))));
        Assert.Equal(2, (await Other.Get<StepBook>().Texts(step.RunId)).Count);
    }

    [SkippableFact]
    public async Task A_result_is_not_kept_without_its_message()
    {
        var step = await One.Start();

        await Assert.ThrowsAsync<InvalidOperationException>(() => One.Commit(step, new Uri("urn:unstorable"), Yard.Plan));

        Assert.Equal(0, await Count(nameof(Plan)));
        Assert.Equal(step, Assert.Single(await Other.Get<StepBook>().Open()));
    }

    [SkippableFact]
    public async Task A_step_comes_due_when_its_lease_is_not_renewed()
    {
        var (step, steps) = (await One.Start(), One.Get<StepBook>());
        await steps.Take(step.Id);
        clock.Advance(Lease / 2);
        Assert.True(await steps.Renew(step.Id));
        clock.Advance(Lease * 0.9);
        Assert.Empty(await steps.Due());
        Assert.Null(await steps.Take(step.Id));

        clock.Advance(Lease * 0.1);
        await steps.Resent(Assert.Single(await steps.Due()));

        Assert.Empty(await steps.Due());
        Assert.Equal(2, (await steps.Take(step.Id)).Attempts);
    }

    [SkippableFact]
    public async Task A_step_that_is_handed_back_is_due_at_once_and_loses_no_attempt()
    {
        var (step, steps) = (await One.Start(), One.Get<StepBook>());
        await steps.Take(step.Id);

        await steps.HandBack(step.Id);

        Assert.Equal(0, Assert.Single(await steps.Due()).Attempts);
    }

    [SkippableFact]
    public async Task A_restart_reclaims_only_the_leases_of_this_machines_dead()
    {
        var (dead, alive, elsewhere) = (await One.Start(), await One.Start(), await One.Start());
        await Hold(dead, $"{Environment.MachineName}/{Environment.ProcessId}/earlier");
        await Hold(alive, Holder.Me);
        await Hold(elsewhere, $"another-machine/{Environment.ProcessId}/earlier");

        await Other.Get<StepBook>().Reclaim();

        Assert.Equal(dead.Id, Assert.Single(await Other.Get<StepBook>().Due()).Id);
        Assert.False(await Other.Get<StepBook>().Renew(elsewhere.Id));

        Task Hold(Step step, string holder) => One.Get<Database>().Write(sql =>
            sql.Execute("UPDATE steps SET state = 'working', holder = @holder WHERE id = @id", new { holder, id = Sql.Key(step.Id) }));
    }

    [SkippableFact]
    public async Task A_queue_is_stalled_only_if_nobody_works_on_it()
    {
        var (mine, others, steps) = (await One.Start(), await One.Start(), One.Get<StepBook>());
        clock.Advance(TimeSpan.FromMinutes(2));
        Assert.Equal("ingestion", await steps.Stalled(mine.RunId, TimeSpan.FromMinutes(1)));

        await steps.Take(others.Id);

        Assert.Null(await steps.Stalled(mine.RunId, TimeSpan.FromMinutes(1)));
    }

    [SkippableFact]
    public async Task A_question_that_was_answered_is_not_asked_again()
    {
        var run = (await One.Start()).RunId;
        var question = new AnswerScheme("network", "scheme", Goal.MostProfit, Precision.Relaxed, 1, clock.GetUtcNow());
        var asked = await One.Get<RunLedger>().Ask(run, question, new DocumentBatch());
        Assert.Null(await Other.Get<RunLedger>().AnswerTo(asked.Id));

        await One.Commit(asked, new SchemeAnswered(new Footprint(1, 2, 0, [], new Dictionary<string, double>()), "plan", null));

        Assert.Null(await Other.Get<RunLedger>().Ask(run, question with { Deadline = null }, new DocumentBatch()));
        Assert.Equal("plan", Assert.IsType<SchemeAnswered>(await Other.Get<RunLedger>().AnswerTo(asked.Id)).PlanId);
    }

    [SkippableFact]
    public async Task A_cancelled_run_takes_no_more_results_and_is_retried_once()
    {
        var (step, ledger) = (await One.Start(), Other.Get<RunLedger>());

        Assert.True(await ledger.Cancel(step.RunId));

        Assert.False(await One.Get<StepBook>().Renew(step.Id));
        Assert.Null(await One.Commit(step, Ingested(step, "late"), Yard.Plan));
        Assert.Equal(0, await Count(nameof(Plan)));
        var retry = await Retry();
        await Assert.ThrowsAsync<BadInputException>(Retry);
        Assert.Equal(retry.RunId, (await One.Get<RunBook>().Named($"{step.RunId}"[^8..])).RetryId);
        Assert.Equal(retry.RunId, Assert.Single(await One.Get<RunBook>().Running()).Id);

        Task<Step> Retry() => ledger.Start(Command(null), new DocumentBatch(), step.RunId);
    }

    [SkippableFact]
    public async Task Runs_that_complete_together_make_one_chain_that_cannot_be_edited()
    {
        var steps = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => One.Start()));
        Bench[] both = [One, Other];

        await Task.WhenAll(steps.SelectMany(step => both.Select(process => Task.Run(() => process.Commit(step, Completed(step))))));

        var chain = await One.Get<AuditLog>().All();
        Assert.Equal(8, chain.Count);
        Assert.Empty(ChainCheck.Faults(chain, null));
        Assert.Contains(await Other.Get<AuditLog>().Of(steps[0].RunId), chain);
        foreach (var edit in (string[])["DELETE FROM audit", "UPDATE audit SET hash = 'x'"])
        {
            var refusal = await Assert.ThrowsAsync<UnavailableException>(() => One.Get<Database>().Write(sql => sql.Execute(edit)));
            Assert.Contains("append-only", refusal.Message);
        }
    }

    [SkippableFact]
    public async Task Setups_are_versioned_and_a_restart_does_not_go_back()
    {
        Assert.Equal((1, true), await Store("a", mayGoBack: true));
        Assert.Equal((1, false), await Store("a", mayGoBack: true));
        Assert.Equal((2, true), await Store("b", mayGoBack: false));
        Assert.Equal((1, false), await Store("a", mayGoBack: false));
        Assert.Equal(2, (await Other.Get<SetupBook>().Current()).Value.Setup.Version);
        Assert.Equal((3, true), await Store("a", mayGoBack: true));

        async Task<(int, bool)> Store(string name, bool mayGoBack)
        {
            var (setup, isNew) = await One.Get<SetupBook>().Store([new NamedFile(name, [1])], new Settings(), mayGoBack);
            return (setup.Version, isNew);
        }
    }

    [SkippableFact]
    public async Task A_repeated_feed_changes_nothing_and_a_corrected_one_keeps_the_old()
    {
        await Receive(One, "first", "receipt");
        await Receive(Other, "first", null);
        await Receive(Other, "second", null);
        await Receive(Other, "first", "receipt");

        Assert.Equal([(1, false), (2, true)], (await One.Get<NightBook>().All()).Select(night => (night.Revision, night.IsLatest)));
        Assert.True(await One.Get<ReceiptBook>().WasAccepted("receipt"));
        Assert.Null(await One.Get<ReceiptBook>().WasAccepted("another"));
    }

    [SkippableFact]
    public async Task A_night_starts_once_and_its_scheme_is_in_force_from_its_date()
    {
        await Receive(One, "first", null);
        var (nights, night) = (One.Get<NightBook>(), (await Other.Get<NightBook>().Open()).Single());

        var step = await nights.Start(night, Command(night), new DocumentBatch());
        Assert.Null(await Other.Get<NightBook>().Start(night, Command(night), new DocumentBatch()));
        await One.Commit(step, Completed(step));
        await nights.Published(night);

        Assert.Single(await One.Get<RunBook>().All());
        Assert.Empty(await nights.Open());
        Assert.Equal("record", (await One.Get<AuditLog>().Of(step.RunId)).RecordId);
    }

    [SkippableFact]
    public async Task Of_two_amendments_to_one_revision_only_the_first_starts()
    {
        await Receive(One, "first", null);
        var night = (await One.Get<NightBook>().Open()).Single();
        var step = await One.Get<NightBook>().Start(night, Command(night), new DocumentBatch());
        await One.Commit(step, Completed(step));
        var run = await One.Get<RunBook>().Get(step.RunId);

        var replan = await Amend(One);

        await Assert.ThrowsAsync<ConflictException>(() => Amend(Other));
        Assert.Equal([(1, run.Id), (2, replan.RunId)], (await Other.Get<NightBook>().All()).Select(row => (row.Revision, row.RunId.Value)));

        Task<Step> Amend(Bench process) => process.Get<Amendments>().Start(
            run, new Amendment(AmendmentKind.Replan, run.Id, null), new DocumentBatch(), request => new ScenarioIngested(request, "day", "scheme"));
    }

    [SkippableFact]
    public async Task A_session_ends_with_its_time_or_its_token()
    {
        var (tokens, secret) = (Other.Get<TokenBook>(), await One.Get<TokenBook>().Add("李 Wei", [AccessRole.Auditor, AccessRole.Feeds]));
        var token = await tokens.WithSecret(secret);
        Assert.Equal([AccessRole.Feeds, AccessRole.Auditor], token.Roles);
        var old = await tokens.SignIn(token);
        clock.Advance(TokenBook.SessionTime);
        var fresh = await tokens.SignIn(token);

        Assert.Equal((null, "李 Wei"), ((await tokens.OfSession(old))?.Name, (await tokens.OfSession(fresh)).Name));
        Assert.True(await One.Get<TokenBook>().Revoke("李 Wei"));
        Assert.Equal((null, null), (await tokens.OfSession(fresh), await tokens.WithSecret(secret)));
        await Assert.ThrowsAsync<ConflictException>(() => tokens.Add("李 Wei", [AccessRole.Feeds]));
    }

    [SkippableFact]
    public async Task A_nights_failure_raises_an_alert_that_later_orders_clear()
    {
        var alerts = Other.Get<AlertBook>();
        await One.Get<NightBook>().AlertIfUnfed(Monday);
        await Receive(One, "first", null);
        var failing = await StartNight();
        await One.Commit(failing, new RunFailed(failing.RunId, FailureKind.BadInput, "工地 is unknown"));
        Assert.EndsWith("工地 is unknown", Assert.Single(await alerts.All(), alert => alert.ClearedAt is null).Message);

        clock.Advance(TimeSpan.FromMinutes(1));
        var retry = await StartNight();
        await One.Commit(retry, Completed(retry));

        Assert.Equal([true, true], (await alerts.All()).Select(alert => alert.ClearedAt is not null));

        async Task<Step> StartNight()
        {
            var night = (await One.Get<NightBook>().Open()).Single();
            return await One.Get<NightBook>().Start(night, Command(night), new DocumentBatch());
        }
    }

    [SkippableFact]
    public async Task An_alert_is_logged_once_and_posted_until_it_is_taken()
    {
        var (alerts, rival) = (One.Get<AlertBook>(), Other.Get<AlertBook>());
        await One.Get<ReceiptBook>().Reject(new string('a', 64), "no good");
        var alert = Assert.Single(await alerts.Unlogged());
        await rival.Raise(alert);

        Assert.Equal((true, false), (await alerts.TakeToLog(alert), await rival.TakeToLog(alert)));
        Assert.Equal((true, false), (await alerts.TakeToPost(alert), await rival.TakeToPost(alert)));
        clock.Advance(TimeSpan.FromMinutes(2));
        await rival.Posted(Assert.Single(await rival.Unposted()));
        Assert.Empty(await alerts.Unposted());
    }

    [SkippableFact]
    public async Task Roads_trips_and_surveys_are_merged_and_never_counted_twice()
    {
        var (route, trip) = (new Route(2.5, null, clock.GetUtcNow()), new Trip("一号", clock.GetUtcNow(), 12));
        foreach (var (process, origin) in new[] { (One, "a"), (Other, "b"), (Other, "a") })
        {
            await process.Get<RoadBook>().KeepRoutes("service", [(origin, "c", route)]);
            await process.Get<RoadBook>().KeepTrips([("a", "c", [trip, trip with { Truck = origin }])]);
            await process.Get<SurveyBook>().Keep("trace.csv", "two stops", [new NamedFile("stops.csv", [1])], [Monday]);
        }

        Assert.Equal([route, route], (await One.Get<RoadBook>().Routes("service", new HashSet<string> { "c" })).Values);
        Assert.Empty(await One.Get<RoadBook>().Routes("another", new HashSet<string> { "c" }));
        Assert.Equal(3, (await One.Get<RoadBook>().Trips(new HashSet<string> { "c" }))[("a", "c")].Length);
        Assert.Single(await One.Get<SurveyBook>().All());
    }

    private protected abstract PlatformOptions Options();

    private protected abstract string MarkAsLater();

    private static ScenarioIngested Ingested(Step step, string id) => new(((IStageMessage)step.Message).Request, id, id);

    private static RunCompleted Completed(Step step) => new(step.RunId, "files", [], "", "record");

    private static IngestScenario Command(NightRow night) => new(
        new RunRequest(Guid.CreateVersion7(), Job.Design, Monday, 1, null)
        {
            Night = night is null ? null : new Night(night.FeedId, "setup", default),
        },
        "files",
        "fees");

    private static Task<List<(Feed, bool)>> Receive(Bench process, string digest, string receipt) =>
        process.Get<NightBook>().Receive(new NamedFile("feed.csv", [1]), [new Feed(Monday, 0, digest, 1, 1, "feed.csv", "", default)], receipt);

    private Bench Process(int index)
    {
        while (processes.Count <= index)
        {
            processes.Add(new Bench(Options(), clock));
        }

        return processes[index];
    }

    private async Task<int> Count(string kind) => (await Other.Get<DocumentStore>().List()).Count(document => document.Kind == kind);
}
