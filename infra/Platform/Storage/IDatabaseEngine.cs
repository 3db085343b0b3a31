using System.Data.Common;

namespace CwPipeline.Platform.Storage;

/// <summary>Everything that differs between SQLite and SQL Server, apart from their migration scripts.</summary>
internal interface IDatabaseEngine
{
    /// <summary>Describes the store in error messages, so it must contain no password.</summary>
    string Name { get; }

    /// <summary>Creates the store or brings it up to date. Several processes may do so at once.</summary>
    void Migrate();

    Task<DbConnection> Open();

    /// <summary>Begins a transaction that excludes every other writer, so that a check and the write after it cannot race.</summary>
    Task<DbTransaction> BeginWrite(DbConnection connection);

    /// <summary>Whether the error is transient, so that a retry may succeed. An error in the SQL itself is not.</summary>
    bool IsOutage(DbException error);
}
