using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Hosting;

/// <summary>
/// Knows whether the store is full or failing. A full store still takes small writes, so a probe cannot tell: this asks for its free room,
/// and listens to the failures of this process's real work.
/// </summary>
internal sealed class StoreMonitor
{
    /// <summary>Less than a district's night needs while it is written.</summary>
    private const long FullBelowBytes = 1 << 20;

    // Failed work is tried again within seconds, so a failure that is not repeated for this long is over.
    private static readonly TimeSpan FullFor = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan OutageFor = TimeSpan.FromSeconds(20);

    private readonly Database database;
    private readonly TimeProvider clock;
    private volatile Failure? lastFailure;
    private volatile Failure? lastFull;

    public StoreMonitor(Database database, TimeProvider clock)
    {
        (this.database, this.clock) = (database, clock);
        database.Failed += outage =>
        {
            lastFailure = new Failure(Outage?.Since ?? clock.GetUtcNow(), clock.GetUtcNow(), outage.Message);
            lastFull = outage.IsFull ? lastFailure : lastFull;
        };
    }

    /// <summary>Null unless reads or writes are failing now.</summary>
    public Failure? Outage => lastFailure is { } failure && clock.GetUtcNow() - failure.At < OutageFor ? failure : null;

    /// <summary>Whether a write has just failed for lack of room.</summary>
    public bool HasRefusedWrite => clock.GetUtcNow() - lastFull?.At < FullFor;

    public static bool IsFull(StoreSpace space) => space.FreeBytes < FullBelowBytes;

    public async Task<bool> IsFull() => HasRefusedWrite || IsFull(await database.Space());

    /// <param name="Since">When this run of failures began.</param>
    public sealed record Failure(DateTimeOffset Since, DateTimeOffset At, string Cause);
}
