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

    private const int BusyMilliseconds = 3000;

    private readonly string creating = ConnectionString(folder, SqliteOpenMode.ReadWriteCreate);

    // A file that has gone, as with an unmounted disk, is an outage and must not be made anew.
    private readonly string existing = ConnectionString(folder, SqliteOpenMode.ReadWrite);

    public string Name => $"the store in {folder}";

    public void Migrate()
    {
        Directory.CreateDirectory(folder);
        using var connection = Connect(creating);

        // Most starts find nothing to do, and need not load the migrator to learn that.
        var (migrations, version) = (new Migrations("Sqlite"), connection.ExecuteScalar<int>("PRAGMA user_version"));
        if (version > migrations.Names.Count)
        {
            throw Migrations.TooNew(Name);
        }

        if (version < migrations.Names.Count)
        {
            using var onlyMigrator = Lock(Path.Combine(folder, "migration.lock"));
            connection.Execute("PRAGMA journal_mode = WAL");
            migrations.Apply(DeployChanges.To.SqliteDatabase(creating), Name);
            connection.Execute($"PRAGMA user_version = {migrations.Names.Count}");
        }
    }

    public Task<DbConnection> Open() => Task.FromResult<DbConnection>(Connect(existing));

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

        // SQLite's own wait for a lock starts at a millisecond, and the provider's at 150.
        sqlite3_busy_timeout(connection.Handle, BusyMilliseconds);
        return connection;
    }
}
