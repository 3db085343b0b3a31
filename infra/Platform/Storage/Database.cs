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

    public string Name => engine.Name;

    /// <summary>Applies pending migrations. Every read and write also does so first, so a service can start while the store is down.</summary>
    public Task Migrate() => Read(_ => Task.FromResult(true));

    public Task<T> Read<T>(Func<Sql, Task<T>> query) => WithRetries(async () =>
    {
        await using var connection = await engine.Open();
        return await query(new Sql(connection, null, clock.GetUtcNow().ToUnixTimeMilliseconds()));
    });

    /// <summary>Runs the work in a transaction, one writer at a time. The work may be retried, so it must have no other side effects.</summary>
    public Task<T> Write<T>(Func<Sql, Task<T>> work) => WithRetries(async () =>
    {
        // Queueing here keeps this process's writers from each blocking a thread on the store's lock.
        if (!await writeLock.WaitAsync(RetryTimeout))
        {
            throw new TimeoutException("it is locked");
        }

        try
        {
            await using var connection = await engine.Open();
            await using var transaction = await engine.BeginWrite(connection);
            var result = await work(new Sql(connection, transaction, clock.GetUtcNow().ToUnixTimeMilliseconds()));
            await transaction.CommitAsync();
            return result;
        }
        finally
        {
            writeLock.Release();
        }
    });

    public void Dispose() => writeLock.Dispose();

    private bool IsOutage(Exception? error) =>
        error is IOException or UnauthorizedAccessException or TimeoutException || (error is DbException failure && engine.IsOutage(failure));

    private Task EnsureMigrated()
    {
        lock (migrationLock)
        {
            return migration = migration is null or { IsFaulted: true } ? Task.Run(engine.Migrate) : migration;
        }
    }

    private async Task<T> WithRetries<T>(Func<Task<T>> work)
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
            throw new StoreOutageException($"{Name} cannot be used: {error.Message}", error);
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
