using System.Data;
using System.Data.Common;
using CwPipeline.Platform.Storage;
using Dapper;

namespace CwPipeline.Tests.Support;

/// <summary>SQLite, with the faults of a server across a network or of a small disk.</summary>
internal sealed class FaultyEngine(string folder) : IDatabaseEngine
{
    private readonly SqliteEngine sqlite = new(folder);

    public int RepliesToLose { get; set; }

    public int CommitsToLose { get; set; }

    /// <summary>Whether the store goes down for good with a lost reply.</summary>
    public bool StaysDown { get; set; }

    public bool IsDown { get; set; }

    /// <summary>Whether a transaction's rollback fails, as SqlClient's does on a broken connection.</summary>
    public bool BreaksTransactions { get; set; }

    /// <summary>Whether the file may not grow, so that SQLite itself reports it as full.</summary>
    public bool IsAtLimit { get; set; }

    public long? FreeBytes { get; set; }

    public string Name => sqlite.Name;

    public bool MayLoseCommitReply => !BreaksTransactions;

    public void Migrate() => sqlite.Migrate();

    public async Task<DbConnection> Open()
    {
        var connection = IsDown ? throw new IOException("it is down") : await sqlite.Open();
        await connection.ExecuteAsync(IsAtLimit ? "PRAGMA max_page_count = 1" : "PRAGMA max_page_count = 1000000");
        return connection;
    }

    public async Task<DbTransaction> BeginWrite(DbConnection connection) =>
        BreaksTransactions ? new BrokenTransaction() : await sqlite.BeginWrite(connection);

    public Task<DbTransaction> BeginSnapshot(DbConnection connection) => sqlite.BeginSnapshot(connection);

    public async Task Commit(DbTransaction transaction)
    {
        await (CommitsToLose-- > 0 ? throw new IOException("the commit was lost") : sqlite.Commit(transaction));
        if (RepliesToLose-- > 0)
        {
            IsDown = StaysDown;
            throw new IOException("the reply was lost");
        }
    }

    public bool IsOutage(DbException error) => sqlite.IsOutage(error);

    public bool IsFull(DbException error) => sqlite.IsFull(error);

    public async Task<StoreSpace> Space(Sql sql) => FreeBytes is null ? await sqlite.Space(sql) : new StoreSpace(1L << 30, FreeBytes);

    public Task Shrink(Sql sql) => sqlite.Shrink(sql);

    private sealed class BrokenTransaction : DbTransaction
    {
        public override IsolationLevel IsolationLevel => default;

        protected override DbConnection DbConnection => null;

        public override void Commit() => Rollback();

        public override void Rollback() => throw new InvalidOperationException("This SqlTransaction has completed; it is no longer usable.");

        protected override void Dispose(bool disposing)
        {
            base.Dispose(disposing);
            Rollback();
        }
    }
}
