using CwPipeline.Domain;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.Platform;

/// <summary>What a store must do, whichever engine it is. <c>One</c> and <c>Other</c> stand for two processes.</summary>
public abstract partial class StoreSuite : IAsyncLifetime
{
    private static readonly DateOnly Monday = new(2026, 3, 2);
    private static readonly TimeSpan Lease = new PlatformOptions().Lease;

    private readonly FakeTimeProvider clock = new();
    private readonly List<TestProcess> processes = [];

    private TestProcess One => Process(0);

    private TestProcess Other => Process(1);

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
        await RoundTrip(TinyDay.Plan);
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
    public async Task A_session_ends_with_its_time_or_its_token()
    {
        var (tokens, secret) = (Other.Get<TokenRepository>(), await One.Get<TokenRepository>().Add("李 Wei", [AccessRole.Auditor, AccessRole.Feeds]));
        var token = await tokens.FindBySecret(secret);
        Assert.Equal([AccessRole.Feeds, AccessRole.Auditor], token.Roles);
        var old = await tokens.SignIn(token);
        clock.Advance(TokenRepository.SessionLifetime);
        var fresh = await tokens.SignIn(token);

        Assert.Equal((null, "李 Wei"), ((await tokens.FindBySession(old))?.Name, (await tokens.FindBySession(fresh)).Name));
        Assert.True(await One.Get<TokenRepository>().Revoke("李 Wei"));
        Assert.Equal((null, null), (await tokens.FindBySession(fresh), await tokens.FindBySecret(secret)));
        await Assert.ThrowsAsync<ConflictException>(() => tokens.Add("李 Wei", [AccessRole.Feeds]));
    }

    [SkippableFact]
    public async Task Roads_trips_and_surveys_are_merged_and_never_counted_twice()
    {
        var (route, trip) = (new Route(2.5, null, clock.GetUtcNow()), new Trip("一号", clock.GetUtcNow(), 12));
        foreach (var (process, origin) in new[] { (One, "a"), (Other, "b"), (Other, "a") })
        {
            await process.Get<RoadRepository>().SaveRoutes("service", [(origin, "c", route)]);
            await process.Get<RoadRepository>().SaveTrips([("a", "c", [trip, trip with { Truck = origin }])]);
            await process.Get<SurveyRepository>().Save("trace.csv", "two stops", [new NamedFile("stops.csv", [1])], [Monday]);
        }

        Assert.Equal([route, route], (await One.Get<RoadRepository>().Routes("service", new HashSet<string> { "c" })).Values);
        Assert.Empty(await One.Get<RoadRepository>().Routes("another", new HashSet<string> { "c" }));
        Assert.Equal(3, (await One.Get<RoadRepository>().Trips(new HashSet<string> { "c" }))[("a", "c")].Length);
        Assert.Single(await One.Get<SurveyRepository>().All());
    }

    private protected abstract PlatformOptions Options();

    private protected abstract string MarkAsLater();

    private static RunCompleted Completed(Step step) => new(step.RunId, "files", [], "", "record");

    private static IngestScenario Command(NightRevision night) => new(
        new RunRequest(Guid.CreateVersion7(), Job.Design, Monday, 1, null)
        {
            Night = night is null ? null : new Night(night.FeedId, "setup", default),
        },
        "files",
        "fees");

    private TestProcess Process(int index)
    {
        while (processes.Count <= index)
        {
            processes.Add(new TestProcess(Options(), clock));
        }

        return processes[index];
    }

    private async Task<int> Count(string kind) => (await Other.Get<DocumentStore>().List()).Count(document => document.Kind == kind);
}
