using System.Data.Common;

namespace CwPipeline.Platform.Storage;

/// <summary>All that differs between the two stores, but for their migration scripts.</summary>
internal interface IDatabaseEngine
{
    /// <summary>For messages, so it holds no password.</summary>
    string Name { get; }

    /// <summary>Creates the store or brings it up to date. Several processes may do so at once.</summary>
    void Migrate();

    Task<DbConnection> Open();

    /// <summary>Begins a transaction that excludes every other writer, so that a check and the write after it cannot race.</summary>
    Task<DbTransaction> BeginWrite(DbConnection connection);

    /// <summary>Whether waiting may mend the error. A mistake in a statement stays one.</summary>
    bool IsOutage(DbException error);
}
