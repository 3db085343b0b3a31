using System.Data.Common;
using Dapper;
using DbUp;
using Microsoft.Data.Sqlite;
using Polly;
using static SQLitePCL.raw;

namespace CwPipeline.Platform.Storage;

internal sealed class SqliteEngine(string folder, bool mayCreate = true) : IDatabaseEngine
{
    public const string FileName = "cw.db";

    private const int BusyTimeoutMilliseconds = 3000;

    private readonly string createOrOpen = ConnectionString(folder, SqliteOpenMode.ReadWriteCreate);

    // Never creates the file: if it has gone, as with an unmounted disk, that is an outage and not a new store.
    private readonly string openExisting = ConnectionString(folder, SqliteOpenMode.ReadWrite);

    public string Name => $"the store in {folder}";

    public bool MayLoseCommitReply => false;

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

        if (version == 0 && !mayCreate)
        {
            throw Migrations.NoStore(Name);
        }

        if (version < migrations.Names.Count)
        {
            using var migrationLock = Lock(Path.Combine(folder, "migration.lock"));
            connection.Execute("PRAGMA journal_mode = WAL");
            migrations.Apply(DeployChanges.To.SqliteDatabase(createOrOpen), Name, mayCreate);
            connection.Execute($"PRAGMA user_version = {migrations.Names.Count}");
        }
    }

    public Task<DbConnection> Open() => Task.FromResult<DbConnection>(Connect(openExisting));

    public Task<DbTransaction> BeginWrite(DbConnection connection) =>
        Task.FromResult<DbTransaction>(((SqliteConnection)connection).BeginTransaction(deferred: false));

    public Task<DbTransaction> BeginSnapshot(DbConnection connection) =>
        Task.FromResult<DbTransaction>(((SqliteConnection)connection).BeginTransaction(deferred: true));

    public Task Commit(DbTransaction transaction) => transaction.CommitAsync();

    // A quota or a limit on a file's size is reported as a failed write, and so is a full disk under the shared-memory file.
    public bool IsFull(DbException error) =>
        error is SqliteException { SqliteExtendedErrorCode: SQLITE_FULL or SQLITE_IOERR_WRITE or SQLITE_IOERR_SHMSIZE };

    public async Task<StoreSpace> Space(Sql sql)
    {
        var (pages, freePages) = (await sql.Scalar<long>("PRAGMA page_count"), await sql.Scalar<long>("PRAGMA freelist_count"));

        // Free pages do not count as room, since every write goes to the write-ahead log first.
        return new StoreSpace(
            (pages - freePages) * await sql.Scalar<long>("PRAGMA page_size"), new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace);
    }

    public Task Shrink(Sql sql) => sql.Execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");

    /// <summary>Closes this process's idle connections, so that the store is one complete file that can be moved or deleted.</summary>
    public void ReleaseFile()
    {
        using var pooled = new SqliteConnection(openExisting);
        SqliteConnection.ClearPool(pooled);
    }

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
