using System.Data.Common;
using Microsoft.Data.Sqlite;
using Polly;

namespace CwPipeline.Platform.Storage;

/// <summary>Connections, transactions and retries. The SQL above this class is the same for SQLite and SQL Server.</summary>
internal sealed class Database(string folder)
{
    private static readonly ResiliencePipeline Retries = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<SqliteException>(IsBusy),
            MaxRetryAttempts = 3,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(100),
            UseJitter = true,
        })
        .Build();

    private readonly string connectionString =
        new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, "cwpipeline.db"), DefaultTimeout = 5 }.ToString();

    public Task Migrate() => Guard(() => Task.Run(() => SqliteSchema.Upgrade(folder, connectionString)));

    public Task<T> Read<T>(Func<DbConnection, Task<T>> query) => Guard(async () =>
    {
        await using var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return await query(connection);
    });

    /// <summary>All or nothing. The work may be run again, so it must have no other effects.</summary>
    public Task Write(Func<DbConnection, DbTransaction, Task> work) => Read(async connection =>
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await work(connection, transaction);
        await transaction.CommitAsync();
        return true;
    });

    private static bool IsBusy(SqliteException error) => error.SqliteErrorCode is SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED;

    private async Task<T> Guard<T>(Func<Task<T>> work)
    {
        try
        {
            return await Retries.ExecuteAsync(async _ => await work());
        }
        catch (Exception error) when (error is DbException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UnavailableException($"the store in {folder} cannot be used: {error.Message}", error);
        }
    }
}
