using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Dapper;

namespace CwPipeline.Tests.Platform;

public sealed class StoreTests : IAsyncLifetime, IDisposable
{
    private readonly Workspace workspace = new();
    private readonly RunRequest request = new(Guid.NewGuid(), Job.Plan, null, 1, null);
    private readonly Database database;
    private readonly DocumentStore documents;
    private readonly RunLedger ledger;

    public StoreTests()
    {
        database = new Database(workspace.Data);
        documents = new DocumentStore(database);
        ledger = new RunLedger(database, documents);
    }

    public async Task InitializeAsync()
    {
        await database.Migrate();
        await ledger.Start(new IngestScenario(request, "files", "fees"), new DocumentBatch());
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        documents.Dispose();
        workspace.Dispose();
    }

    [Fact]
    public async Task Another_process_reads_back_what_was_stored()
    {
        var scenario = RandomDay.Scenario(7);

        await RoundTrip(scenario);
        await RoundTrip(scenario.Roads);
        await RoundTrip(scenario.Network());
        await RoundTrip(RandomDay.Scheme(scenario, 7));
        await RoundTrip(Yard.Plan);

        async Task RoundTrip<T>(T value)
            where T : class
        {
            using var elsewhere = new DocumentStore(database);
            var id = await documents.Put(value);
            Assert.Equal(id, Document.Of(await elsewhere.Get<T>(id)).Id);
        }
    }

    [Fact]
    public async Task Equal_content_is_stored_once()
    {
        Assert.Equal(await documents.Put(Yard.Scenario), await documents.Put(Yard.Scenario));
        Assert.Equal(1, await Count(nameof(Scenario)));
    }

    [Fact]
    public async Task A_stage_done_twice_changes_nothing()
    {
        var first = await Commit(Scheme.Market);
        await Commit(Yard.Plan);

        Assert.False(await ledger.IsDue(request.RunId, "stage"));
        Assert.Equal(first, Assert.Single((await ledger.Unsent(request.RunId)).Select(row => row.Message).OfType<DecisionMade>()));
        Assert.Equal(0, await Count(nameof(Plan)));
    }

    [Fact]
    public async Task A_result_is_not_kept_without_its_message()
    {
        var results = new DocumentBatch();
        results.Add(Yard.Plan);

        await Assert.ThrowsAsync<InvalidOperationException>(() => ledger.Commit(request.RunId, "stage", results, new Uri("urn:unstorable")));

        Assert.Equal(0, await Count(nameof(Plan)));
        Assert.True(await ledger.IsDue(request.RunId, "stage"));
    }

    [Fact]
    public async Task A_message_waits_in_the_outbox_until_it_is_marked_sent()
    {
        var (id, _) = Assert.Single(await ledger.Unsent(request.RunId));

        await ledger.MarkSent(request.RunId, id);

        Assert.Empty(await ledger.Unsent(request.RunId));
    }

    [Fact]
    public async Task A_cancelled_run_takes_no_more_results()
    {
        await ledger.Cancel(request.RunId);
        await Commit(Yard.Plan);

        Assert.Equal(0, await Count(nameof(Plan)));
    }

    [Fact]
    public async Task Programs_that_start_together_migrate_once()
    {
        var fresh = workspace.PathOf("fresh");

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => new Database(fresh).Migrate()));

        var scripts = await new Database(fresh).Read(connection => connection.QueryAsync<string>("SELECT ScriptName FROM SchemaVersions"));
        Assert.NotEmpty(scripts);
        Assert.Distinct(scripts);
    }

    [Fact]
    public async Task A_store_from_a_later_version_is_refused()
    {
        await database.Read(connection => connection.ExecuteAsync("PRAGMA user_version = 9999"));

        Assert.Contains("later version", (await Assert.ThrowsAsync<UnavailableException>(database.Migrate)).Message);
    }

    private async Task<DecisionMade> Commit<T>(T result)
    {
        var results = new DocumentBatch();
        var message = new DecisionMade(request, results.Add(result));
        await ledger.Commit(request.RunId, "stage", results, message);
        return message;
    }

    private Task<int> Count(string kind) =>
        database.Read(connection => connection.ExecuteScalarAsync<int>("SELECT COUNT(*) FROM documents WHERE kind = @kind", new { kind }));
}
