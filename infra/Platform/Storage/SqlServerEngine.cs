using System.Data.Common;
using CwPipeline.Domain;
using Dapper;
using DbUp;
using Microsoft.Data.SqlClient;

namespace CwPipeline.Platform.Storage;

internal sealed class SqlServerEngine : IDatabaseEngine
{
    private const int CannotOpenDatabase = 4060;

    private readonly SqlConnectionStringBuilder settings;

    public SqlServerEngine(string connectionString)
    {
        try
        {
            settings = new SqlConnectionStringBuilder(connectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's own message may quote part of a password.
            throw new BadInputException("ConnectionStrings:SqlServer is not a connection string such as Server=host;Database=cwpipeline;...");
        }

        if (settings.InitialCatalog.Length == 0)
        {
            throw new BadInputException("ConnectionStrings:SqlServer names no Database");
        }

        // The Database class does the retrying, so each attempt should time out quickly, and connect rather than rethrow
        // the pool's cached failure.
        settings.ConnectTimeout = settings.ShouldSerialize("Connect Timeout") ? settings.ConnectTimeout : 5;
        settings.PoolBlockingPeriod = PoolBlockingPeriod.NeverBlock;
    }

    public string Name => $"the SQL Server database {settings.InitialCatalog} on {settings.DataSource}";

    public void Migrate()
    {
        try
        {
            Upgrade();
        }
        catch (SqlException error) when (error.Number == CannotOpenDatabase)
        {
            // Connects to master only if the database is missing, so that a login normally needs no rights there.
            using (LockedConnection("master"))
            {
                EnsureDatabase.For.SqlDatabase(settings.ConnectionString, new DbUp.Engine.Output.NoOpUpgradeLog());
            }

            Upgrade();
        }
    }

    public async Task<DbConnection> Open()
    {
        var connection = new SqlConnection(settings.ConnectionString);
        try
        {
            await connection.OpenAsync();
            return connection;
        }
        catch (InvalidOperationException error)
        {
            // The connection pool throws this when it times out waiting for a free connection.
            throw new TimeoutException(error.Message, error);
        }
    }

    public async Task<DbTransaction> BeginWrite(DbConnection connection)
    {
        var transaction = await connection.BeginTransactionAsync();

        // Callers depend on affected-row counts, which a server with NOCOUNT on would not return.
        RequireLock(await connection.ExecuteScalarAsync<int>(
            """
            DECLARE @granted INT;
            SET NOCOUNT OFF;
            EXEC @granted = sp_getapplock @Resource = 'cw-write', @LockMode = 'Exclusive', @LockOwner = 'Transaction', @LockTimeout = 3000;
            SELECT @granted;
            """,
            transaction: transaction));
        return transaction;
    }

    // Severities 15 and 16 are mistakes in a statement, and 2601 and 2627 are duplicate keys.
    public bool IsOutage(DbException error) => error is not (SqlException { Class: 15 or 16 } or SqlException { Number: 2601 or 2627 });

    private static void RequireLock(int granted)
    {
        if (granted < 0)
        {
            throw new TimeoutException("another process holds its lock");
        }
    }

    private void Upgrade()
    {
        using var migrationLock = LockedConnection(settings.InitialCatalog);
        new Migrations("SqlServer").Apply(DeployChanges.To.SqlDatabase(settings.ConnectionString), Name);
    }

    /// <summary>Unpooled, so that closing it ends the session and frees the lock.</summary>
    private SqlConnection LockedConnection(string database)
    {
        var connection = new SqlConnection(
            new SqlConnectionStringBuilder(settings.ConnectionString) { InitialCatalog = database, Pooling = false }.ConnectionString);
        try
        {
            connection.Open();
            RequireLock(connection.ExecuteScalar<int>(
                """
                DECLARE @granted INT;
                EXEC @granted = sp_getapplock @Resource = 'cw-migrate', @LockMode = 'Exclusive', @LockOwner = 'Session', @LockTimeout = 25000;
                SELECT @granted;
                """));
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }
}
