using CwPipeline.Platform;
using CwPipeline.Tests.Support;
using Dapper;
using Microsoft.Data.SqlClient;

namespace CwPipeline.Tests.Platform;

/// <summary>Each test has a database of its own, which the product creates.</summary>
public sealed class SqlServerStoreTests(SqlServer server) : StoreSuite, IClassFixture<SqlServer>
{
    private readonly string database = $"cw_test_{Guid.NewGuid():N}";

    public override async Task DisposeAsync()
    {
        await base.DisposeAsync();
        if (server.ConnectionString is not null)
        {
            await using var master = new SqlConnection(ConnectionTo("master"));
            await master.ExecuteAsync(
                $"IF DB_ID('{database}') IS NOT NULL BEGIN ALTER DATABASE {database} SET SINGLE_USER WITH ROLLBACK IMMEDIATE; " +
                $"DROP DATABASE {database}; END");
        }
    }

    private protected override PlatformOptions Options()
    {
        Skip.If(server.ConnectionString is null, "No SQL Server: set CW_TEST_SQLSERVER to a connection string, or CW_TEST_CONTAINERS=1.");
        return new() { SqlServer = ConnectionTo(database) };
    }

    private protected override string MarkAsLater() => "INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('9999_later.sql', GETDATE())";

    private string ConnectionTo(string name) => new SqlConnectionStringBuilder(server.ConnectionString) { InitialCatalog = name }.ConnectionString;
}
