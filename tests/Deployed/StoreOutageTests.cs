using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Audit;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Deployed;

public sealed class StoreOutageTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Little();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Without_its_sql_server_a_command_exits_4_and_keeps_the_password_to_itself()
    {
        var config = workspace.PathOf("config.json");
        File.WriteAllText(config, $$"""
            { "ConnectionStrings": { "SqlServer": "Server=127.0.0.1,{{Ports.Free()}};Database=city;User Id=cw;Password=secret;Connect Timeout=1" } }
            """);

        var outcomes = await Task.WhenAll(workspace.Do("plan", "--config", config), Workspace.Cw("audit", "verify", "--config", config));

        Assert.All(outcomes, outcome =>
        {
            Assert.Matches(
                "the SQL Server database city on 127.0.0.1.* cannot be used: A network-related", outcome.Expect(ExitCode.Unavailable).Errors);
            Assert.DoesNotContain("secret", outcome.Errors);
        });
    }

    [Fact]
    public async Task While_the_store_is_locked_a_command_exits_4_and_a_service_waits()
    {
        await using var served = await Served.Start(workspace);
        using (var store = AuditedStore.Open(workspace))
        using (store.BeginTransaction(deferred: false))
        {
            var (command, health) = (workspace.Do("plan"), Workspace.Cw("health", $"{served.Http.BaseAddress}"));

            Assert.Equal(503, (int)(await served.Post(Workspace.LittleDemand)).StatusCode);
            Assert.Contains("locked", (await command).Expect(ExitCode.Unavailable).Errors);
            Assert.Contains("\"store\":\"unhealthy\"", (await health).Expect(ExitCode.Unavailable).Output);
        }

        await served.Feed("2025-03-01");
        Assert.NotEmpty(Directory.GetFiles(await served.Orders("2025-03-01")));
    }
}
