using System.Net;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.Platform;

public sealed class StoreFaultTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Little();
    private readonly FakeTimeProvider clock = new();
    private readonly FaultyEngine engine;
    private readonly Database database;

    public StoreFaultTests() => database = new Database(engine = new FaultyEngine(workspace.Data), clock);

    public void Dispose()
    {
        database.Dispose();
        workspace.Dispose();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_connection_that_is_lost_in_a_write_is_an_outage_though_the_rollback_fails_too(bool isLostAtCommit)
    {
        await database.Migrate();
        engine.BreaksTransactions = true;

        var outage = await Assert.ThrowsAsync<StoreOutageException>(
            () => database.Write(sql => isLostAtCommit ? Task.FromResult(true) : throw new IOException("the connection was reset")));

        Assert.Contains("connection was", outage.Message);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    [InlineData(2, 1)]
    public async Task A_write_takes_effect_once_whether_its_commit_or_the_reply_is_lost(int replies, int commits)
    {
        var tokens = new TokenRepository(database);
        (engine.RepliesToLose, engine.CommitsToLose) = (replies, commits);

        var secret = await tokens.Add("Night desk", [AccessRole.Dispatcher]);

        Assert.Equal("Night desk", (await tokens.FindBySecret(secret)).Name);
        (engine.RepliesToLose, engine.CommitsToLose) = (replies, commits);
        Assert.True(await tokens.Revoke("Night desk"));
    }

    [Fact]
    public async Task A_write_whose_store_never_comes_back_says_that_it_is_in_doubt()
    {
        (engine.RepliesToLose, engine.StaysDown) = (1, true);

        Assert.True((await Assert.ThrowsAsync<StoreOutageException>(() => database.Write(sql => Markers.Set(sql, "a", "b")))).IsInDoubt);
        Assert.False((await Assert.ThrowsAsync<StoreOutageException>(() => database.Write(sql => Markers.Set(sql, "a", "b")))).IsInDoubt);
    }

    [Theory]
    [InlineData(904, 16, true)]
    [InlineData(945, 16, true)]
    [InlineData(952, 16, true)]
    [InlineData(3906, 16, true)]
    [InlineData(1205, 13, true)]
    [InlineData(1105, 17, true)]
    [InlineData(-2, 11, true)]
    [InlineData(208, 16, false)]
    [InlineData(102, 15, false)]
    [InlineData(2627, 14, false)]
    [InlineData(3621, 0, false)]
    public void A_server_that_is_starting_stopping_or_read_only_is_no_bad_statement(int number, int severity, bool isOutage) =>
        Assert.Equal(isOutage, SqlServerErrors.IsOutage(number, severity));

    [Fact]
    public async Task An_empty_file_is_not_taken_for_a_store()
    {
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(workspace.Data).FullName, SqliteEngine.FileName), "");

        Assert.Contains("never written to it", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Unavailable).Errors);
    }

    [Fact]
    public async Task A_full_store_is_unhealthy_and_its_alert_goes_out_without_it_and_the_night_follows_once_there_is_room()
    {
        await using var hook = await HttpReceiver.Start();
        await using var served = await Served.Start(workspace, services => services.AddSingleton<IDatabaseEngine>(engine), ("Cw:Webhook", hook.Url));
        await Wait.Until("it is healthy", async () => await Health() == HttpStatusCode.OK);

        engine.IsAtLimit = true;
        var full = await Assert.ThrowsAsync<StoreOutageException>(() => served.Get<DocumentStore>().Put(RandomNumberGenerator.GetBytes(1 << 20)));

        Assert.Equal((true, HttpStatusCode.ServiceUnavailable), (full.IsFull, await Health()));
        await Wait.Until("the alert is posted", () => !hook.Bodies.IsEmpty);
        Assert.Equal(StoreAlerts.Full, (string)JsonNode.Parse(hook.Bodies.Single())["kind"]);

        engine.IsAtLimit = false;
        await served.Feed("2025-03-01");
        Assert.NotEmpty(Directory.GetFiles(await served.Orders("2025-03-01")));
        await Wait.Until("it is healthy again", async () => await Health() == HttpStatusCode.OK);

        async Task<HttpStatusCode> Health() => (await served.Http.GetAsync("/health")).StatusCode;
    }

    [Fact]
    public async Task A_store_that_is_filling_warns_and_one_that_was_full_or_down_records_it_afterwards()
    {
        var alerts = new AlertRepository(database);
        var job = new StoreAlerts(database, new StoreMonitor(database, clock), alerts, clock, NullLogger<Alert>.Instance);

        foreach (var freeBytes in new[] { 1L << 30, 100 << 20, 0, 1 << 30 })
        {
            engine.FreeBytes = freeBytes;
            await Tick(seconds: 10);
        }

        engine.IsDown = true;
        for (var tick = 0; tick < 5; tick++)
        {
            await Tick(seconds: 15);
        }

        engine.IsDown = false;
        await Tick(seconds: 30);

        Assert.Equal([StoreAlerts.Filling, StoreAlerts.Full, StoreAlerts.Unavailable], (await alerts.All()).Select(alert => alert.Kind));

        Task Tick(int seconds)
        {
            clock.Advance(TimeSpan.FromSeconds(seconds));
            return job.Run(CancellationToken.None);
        }
    }
}
