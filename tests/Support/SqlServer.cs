using Testcontainers.MsSql;

namespace CwPipeline.Tests.Support;

/// <summary>A SQL Server on which the tests may create databases, if there is one.</summary>
public sealed class SqlServer : IAsyncLifetime
{
    private MsSqlContainer container;

    public string ConnectionString { get; private set; } = Environment.GetEnvironmentVariable("CW_TEST_SQLSERVER");

    public async Task InitializeAsync()
    {
        if (ConnectionString is null && Containers.AreWanted)
        {
            container = new MsSqlBuilder("mcr.microsoft.com/mssql/server:2022-CU14-ubuntu-22.04").Build();
            await container.StartAsync();
            ConnectionString = container.GetConnectionString();
        }
    }

    public Task DisposeAsync() => container?.DisposeAsync().AsTask() ?? Task.CompletedTask;
}
