using System.Data.Common;

namespace CwPipeline.Platform.Storage;

/// <summary>Everything that differs between SQLite and SQL Server, apart from their migration scripts.</summary>
internal interface IDatabaseEngine
{
    /// <summary>Describes the store in error messages, so it must contain no password.</summary>
    string Name { get; }

    /// <summary>Whether a commit can take effect although its call fails, as when a server's reply is lost.</summary>
    bool MayLoseCommitReply { get; }

    /// <summary>Brings the store up to date, and creates it if that is allowed. Several processes may do so at once.</summary>
    void Migrate();

    Task<DbConnection> Open();

    /// <summary>Begins a transaction that excludes every other writer, so that a check and the write after it cannot race.</summary>
    Task<DbTransaction> BeginWrite(DbConnection connection);

    /// <summary>Begins a transaction in which every query sees the store as it was at one moment.</summary>
    Task<DbTransaction> BeginSnapshot(DbConnection connection);

    Task Commit(DbTransaction transaction);

    /// <summary>Whether the error is transient, so that a retry may succeed. An error in the SQL itself is not.</summary>
    bool IsOutage(DbException error);

    /// <summary>Whether a write failed for lack of room.</summary>
    bool IsFull(DbException error);

    Task<StoreSpace> Space(Sql sql);

    /// <summary>Gives the room that deleted rows took back to the disk, where the engine does not manage that itself.</summary>
    Task Shrink(Sql sql);
}

/// <param name="FreeBytes">How much more the store can take. Null if no limit is known.</param>
internal sealed record StoreSpace(long UsedBytes, long? FreeBytes);
