using System.Data.Common;
using Dapper;
using DbUp;
using Microsoft.Data.Sqlite;
using Polly;
using static SQLitePCL.raw;

namespace CwPipeline.Platform.Storage;

internal sealed class SqliteEngine(string folder) : IDatabaseEngine
{
    public const string FileName = "cw.db";

    private const int BusyTimeoutMilliseconds = 3000;

    private readonly string createOrOpen = ConnectionString(folder, SqliteOpenMode.ReadWriteCreate);

    // Never creates the file: if it has gone, as with an unmounted disk, that is an outage and not a new store.
    private readonly string openExisting = ConnectionString(folder, SqliteOpenMode.ReadWrite);

    public string Name => $"the store in {folder}";

    public void Migrate()
    {
        Directory.CreateDirectory(folder);
        using var connection = Connect(createOrOpen);

        // Most starts find nothing to do, and need not load the migrator to learn that.
        var (migrations, version) = (new Migrations("Sqlite"), connection.ExecuteScalar<int>("PRAGMA user_version"));
        if (version > migrations.Names.Count)
        {
            throw Migrations.TooNew(Name);
        }

        if (version < migrations.Names.Count)
        {
            using var migrationLock = Lock(Path.Combine(folder, "migration.lock"));
            connection.Execute("PRAGMA journal_mode = WAL");
            migrations.Apply(DeployChanges.To.SqliteDatabase(createOrOpen), Name);
            connection.Execute($"PRAGMA user_version = {migrations.Names.Count}");
        }
    }

    public Task<DbConnection> Open() => Task.FromResult<DbConnection>(Connect(openExisting));

    public Task<DbTransaction> BeginWrite(DbConnection connection) =>
        Task.FromResult<DbTransaction>(((SqliteConnection)connection).BeginTransaction(deferred: false));

    public bool IsOutage(DbException error) =>
        error is not SqliteException { SqliteErrorCode: SQLITE_ERROR or SQLITE_CONSTRAINT or SQLITE_TOOBIG or SQLITE_MISMATCH };

    private static FileStream Lock(string path) => new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<IOException>(),
            MaxRetryAttempts = 200,
            Delay = TimeSpan.FromMilliseconds(50),
        })
        .Build()
        .Execute(() => File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));

    private static string ConnectionString(string folder, SqliteOpenMode mode) => new SqliteConnectionStringBuilder
    {
        DataSource = Path.Combine(folder, FileName),
        Mode = mode,
        Pooling = mode == SqliteOpenMode.ReadWrite,
        DefaultTimeout = 1,
    }.ToString();

    private static SqliteConnection Connect(string connectionString)
    {
        var connection = new SqliteConnection(connectionString);
        connection.Open();

        // SQLite's busy handler first retries a lock after 1 ms, whereas the ADO.NET provider waits 150 ms.
        sqlite3_busy_timeout(connection.Handle, BusyTimeoutMilliseconds);
        return connection;
    }
}
