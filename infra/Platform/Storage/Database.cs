using System.Data;
using System.Data.Common;
using CwPipeline.Domain;
using Polly;

namespace CwPipeline.Platform.Storage;

/// <summary>Connections, transactions and retries. The SQL above this class is the same for SQLite and SQL Server.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>Short, so that a CLI command reports an outage quickly. Services retry at a higher level.</summary>
    private static readonly TimeSpan RetryTimeout = TimeSpan.FromSeconds(8);

    private static readonly ResiliencePropertyKey<long> RetryDeadline = new(nameof(RetryDeadline));

    private readonly IDatabaseEngine engine;
    private readonly TimeProvider clock;
    private readonly ResiliencePipeline retries;
    private readonly SemaphoreSlim writeLock = new(1);
    private readonly Lock migrationLock = new();
    private Task? migration;

    public Database(IDatabaseEngine engine, TimeProvider clock)
    {
        (this.engine, this.clock) = (engine, clock);
        retries = new ResiliencePipelineBuilder()
            .AddRetry(new()
            {
                ShouldHandle = attempt => ValueTask.FromResult(
                    IsOutage(attempt.Outcome.Exception) && Environment.TickCount64 < attempt.Context.Properties.GetValue(RetryDeadline, 0)),
                MaxRetryAttempts = 4,
                BackoffType = DelayBackoffType.Exponential,
                Delay = TimeSpan.FromMilliseconds(100),
                UseJitter = true,
            })
            .Build();
    }

    /// <summary>Raised when a read or a write has failed for good, after its retries.</summary>
    public event Action<StoreOutageException>? Failed;

    public string Name => engine.Name;

    /// <summary>Applies pending migrations. Every read and write also does so first, so a service can start while the store is down.</summary>
    public Task Migrate() => Read(_ => Task.FromResult(true));

    public Task<T> Read<T>(Func<Sql, Task<T>> query) => WithRetries(() => OnConnection(begin: null, (sql, _) => query(sql)));

    /// <summary>Reads the store as it was at one moment, however many queries that takes.</summary>
    public Task<T> ReadSnapshot<T>(Func<Sql, Task<T>> query) => WithRetries(() => OnConnection(engine.BeginSnapshot, (sql, _) => query(sql)));

    /// <summary>
    /// Runs the work in a transaction, one writer at a time. The work may be retried, so it must have no other side effects.
    /// It takes effect once, even if the reply to a commit is lost.
    /// </summary>
    public Task<T> Write<T>(Func<Sql, Task<T>> work)
    {
        var (id, isInDoubt, result) = (Guid.NewGuid(), false, default(T)!);
        return WithRetries(() => WithWriteLock(() => OnConnection(engine.BeginWrite, Attempt)), () => isInDoubt);

        async Task<T> Attempt(Sql sql, DbTransaction? transaction)
        {
            if (isInDoubt && await CommitLog.Holds(sql, id))
            {
                return result;
            }

            isInDoubt = false;
            result = await work(sql);
            isInDoubt = engine.MayLoseCommitReply && await CommitLog.Add(sql, id);
            await engine.Commit(transaction!);
            return result;
        }
    }

    public Task<StoreSpace> Space() => Read(engine.Space);

    public Task Shrink() => Read(async sql =>
    {
        await engine.Shrink(sql);
        return true;
    });

    public void Dispose() => writeLock.Dispose();

    /// <summary>On a broken connection the rollback fails too, and must not hide the first error. The server rolls back by itself.</summary>
    private static async Task DisposeQuietly(DbTransaction? transaction)
    {
        try
        {
            await (transaction?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
        catch (Exception error) when (error is DbException or InvalidOperationException or IOException)
        {
        }
    }

    /// <summary>Queueing here keeps this process's writers from each blocking a thread on the store's lock.</summary>
    private async Task<T> WithWriteLock<T>(Func<Task<T>> write)
    {
        if (!await writeLock.WaitAsync(RetryTimeout))
        {
            throw new TimeoutException("it is locked");
        }

        try
        {
            return await write();
        }
        finally
        {
            writeLock.Release();
        }
    }

    private async Task<T> OnConnection<T>(Func<DbConnection, Task<DbTransaction>>? begin, Func<Sql, DbTransaction?, Task<T>> work)
    {
        await using var connection = await engine.Open();
        DbTransaction? transaction = null;
        try
        {
            transaction = begin is null ? null : await begin(connection);
            return await work(new Sql(connection, transaction, clock.GetUtcNow().ToUnixTimeMilliseconds()), transaction);
        }
        catch (InvalidOperationException error) when (connection.State != ConnectionState.Open || transaction is { Connection: null })
        {
            // This is how ADO.NET reports a call on a connection or a transaction that the server has ended.
            throw new IOException("its connection was lost", error);
        }
        finally
        {
            await DisposeQuietly(transaction);
        }
    }

    private bool IsOutage(Exception? error) =>
        error is IOException or UnauthorizedAccessException or TimeoutException || (error is DbException failure && engine.IsOutage(failure));

    private Task EnsureMigrated()
    {
        lock (migrationLock)
        {
            return migration = migration is null or { IsFaulted: true } ? Task.Run(engine.Migrate) : migration;
        }
    }

    private async Task<T> WithRetries<T>(Func<Task<T>> work, Func<bool>? isInDoubt = null)
    {
        var context = ResilienceContextPool.Shared.Get();
        context.Properties.Set(RetryDeadline, Environment.TickCount64 + (long)RetryTimeout.TotalMilliseconds);
        try
        {
            return await retries.ExecuteAsync(
                async _ =>
                {
                    await EnsureMigrated();
                    return await work();
                },
                context);
        }
        catch (Exception error) when (IsOutage(error))
        {
            var outage = new StoreOutageException($"{Name} cannot be used: {error.Message}", error)
            {
                IsFull = error is DbException failure && engine.IsFull(failure),
                IsInDoubt = isInDoubt?.Invoke() == true,
            };
            Failed?.Invoke(outage);
            throw outage;
        }
        catch (Exception error) when (error is DbException or NotSupportedException)
        {
            throw new UnavailableException($"{Name} cannot be used: {error.Message}", error);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }
}
