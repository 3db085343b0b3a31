using System.Data;
using System.Data.Common;
using CwPipeline.Domain;
using Dapper;
using DbUp;
using Microsoft.Data.SqlClient;

namespace CwPipeline.Platform.Storage;

internal sealed class SqlServerEngine : IDatabaseEngine
{
    private const int CannotOpenDatabase = 4060;
    private const int ExpressEdition = 4;

    private readonly SqlConnectionStringBuilder settings;
    private readonly bool mayCreate;

    /// <param name="mayCreate">Whether a missing or empty database becomes a new store. Otherwise it is refused.</param>
    public SqlServerEngine(string connectionString, bool mayCreate = true)
    {
        this.mayCreate = mayCreate;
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

    public bool MayLoseCommitReply => true;

    public void Migrate()
    {
        try
        {
            Upgrade();
        }
        catch (SqlException error) when (error.Number == CannotOpenDatabase && mayCreate)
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

    public async Task<DbTransaction> BeginSnapshot(DbConnection connection) =>
        AllowsSnapshots(connection) ? await connection.BeginTransactionAsync(IsolationLevel.Snapshot) : await BeginWrite(connection);

    public Task Commit(DbTransaction transaction) => transaction.CommitAsync();

    public bool IsOutage(DbException error) => error is not SqlException failure
        || failure.Errors.Cast<SqlError>().Any(each => SqlServerErrors.IsOutage(each.Number, each.Class));

    public bool IsFull(DbException error) =>
        error is SqlException failure && failure.Errors.Cast<SqlError>().Any(each => SqlServerErrors.IsFull(each.Number));

    /// <summary>The limit is the data files' own, or the edition's. The server's disk is not seen, since that needs rights on the server.</summary>
    public async Task<StoreSpace> Space(Sql sql)
    {
        const long PageBytes = 8192;
        try
        {
            var (used, most, edition, version) = (await sql.Query<(long, long?, int, int?)>(
                """
                SELECT SUM(CAST(FILEPROPERTY(name, 'SpaceUsed') AS BIGINT)),
                  CASE WHEN MAX(CASE WHEN growth > 0 AND max_size = -1 THEN 1 ELSE 0 END) = 0
                    THEN SUM(CAST(CASE WHEN growth = 0 THEN size ELSE max_size END AS BIGINT)) END,
                  CAST(SERVERPROPERTY('EngineEdition') AS INT), CAST(SERVERPROPERTY('ProductMajorVersion') AS INT)
                FROM sys.database_files WHERE type = 0
                """))[0];
            long? editionLimit = edition != ExpressEdition ? null : version >= 17 ? 50L << 30 : 10L << 30;
            return new StoreSpace(used * PageBytes, new[] { most * PageBytes, editionLimit }.Min() - used * PageBytes);
        }
        catch (SqlException error) when (!IsOutage(error))
        {
            // Some servers that speak T-SQL lack these functions.
            return new StoreSpace(0, null);
        }
    }

    public Task Shrink(Sql sql) => Task.CompletedTask;

    private static void RequireLock(int granted)
    {
        if (granted < 0)
        {
            throw new TimeoutException("another process holds its lock");
        }
    }

    /// <summary>
    /// Lets readers see the last commit and not wait for a writer, as in SQLite. The change ends the database's other sessions, which retry.
    /// </summary>
    private static void TurnOnRowVersioning(SqlConnection connection)
    {
        try
        {
            if (connection.ExecuteScalar<int>(
                "SELECT COUNT(*) FROM sys.databases WHERE name = DB_NAME() AND is_read_committed_snapshot_on = 0") > 0)
            {
                connection.Execute("ALTER DATABASE CURRENT SET READ_COMMITTED_SNAPSHOT ON WITH ROLLBACK IMMEDIATE");
            }

            if (!AllowsSnapshots(connection))
            {
                connection.Execute("ALTER DATABASE CURRENT SET ALLOW_SNAPSHOT_ISOLATION ON");
            }
        }
        catch (SqlException) when (connection.State == ConnectionState.Open)
        {
            // The login may not alter the database. The store is still correct, and only its readers wait.
        }
    }

    private static bool AllowsSnapshots(DbConnection connection) =>
        connection.ExecuteScalar<int>("SELECT COUNT(*) FROM sys.databases WHERE name = DB_NAME() AND snapshot_isolation_state = 1") > 0;

    private void Upgrade()
    {
        using var migrationLock = LockedConnection(settings.InitialCatalog);
        if (mayCreate)
        {
            TurnOnRowVersioning(migrationLock);
        }

        new Migrations("SqlServer").Apply(DeployChanges.To.SqlDatabase(settings.ConnectionString), Name, mayCreate);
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
