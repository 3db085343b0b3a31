using System.Data.Common;
using CwPipeline.Domain;
using Polly;

namespace CwPipeline.Platform.Storage;

/// <summary>Connections, transactions and retries. The SQL above this class is the same for SQLite and SQL Server.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>A command should soon say that the store is down. A service tries again later.</summary>
    private static readonly TimeSpan RetryTimeout = TimeSpan.FromSeconds(8);

    private static readonly ResiliencePropertyKey<long> GivesUpAt = new(nameof(GivesUpAt));

    private readonly IDatabaseEngine engine;
    private readonly TimeProvider clock;
    private readonly ResiliencePipeline retries;
    private readonly SemaphoreSlim writer = new(1);
    private readonly Lock gate = new();
    private Task? migration;

    public Database(IDatabaseEngine engine, TimeProvider clock)
    {
        (this.engine, this.clock) = (engine, clock);
        retries = new ResiliencePipelineBuilder()
            .AddRetry(new()
            {
                ShouldHandle = attempt => ValueTask.FromResult(
                    IsOutage(attempt.Outcome.Exception) && Environment.TickCount64 < attempt.Context.Properties.GetValue(GivesUpAt, 0)),
                MaxRetryAttempts = 4,
                BackoffType = DelayBackoffType.Exponential,
                Delay = TimeSpan.FromMilliseconds(100),
                UseJitter = true,
            })
            .Build();
    }

    public string Name => engine.Name;

    /// <summary>Every read and write does this first, so a service can start while the store is down.</summary>
    public Task Migrate() => Read(_ => Task.FromResult(true));

    public Task<T> Read<T>(Func<Sql, Task<T>> query) => Guard(async () =>
    {
        await using var connection = await engine.Open();
        return await query(new Sql(connection, null, clock.GetUtcNow().ToUnixTimeMilliseconds()));
    });

    /// <summary>All or nothing, and one writer at a time. The work may be run again, so it must have no other effects.</summary>
    public Task<T> Write<T>(Func<Sql, Task<T>> work) => Guard(async () =>
    {
        // Queueing here keeps this process's writers from each blocking a thread on the store's lock.
        if (!await writer.WaitAsync(RetryTimeout))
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
            writer.Release();
        }
    });

    public void Dispose() => writer.Dispose();

    private bool IsOutage(Exception? error) =>
        error is IOException or UnauthorizedAccessException or TimeoutException || (error is DbException failure && engine.IsOutage(failure));

    private Task Migrated()
    {
        lock (gate)
        {
            return migration = migration is null or { IsFaulted: true } ? Task.Run(engine.Migrate) : migration;
        }
    }

    private async Task<T> Guard<T>(Func<Task<T>> work)
    {
        var context = ResilienceContextPool.Shared.Get();
        context.Properties.Set(GivesUpAt, Environment.TickCount64 + (long)RetryTimeout.TotalMilliseconds);
        try
        {
            return await retries.ExecuteAsync(
                async _ =>
                {
                    await Migrated();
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
