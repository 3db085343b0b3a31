namespace CwPipeline.LowerLevelSolver;

/// <summary>When the time is up the solver wraps up with what it has. When the run is cancelled it stops at once.</summary>
internal sealed class Deadline(DateTimeOffset? time, CancellationToken cancellation)
{
    public static Deadline None { get; } = new(null, CancellationToken.None);

    public CancellationToken Cancellation => cancellation;

    public bool HasPassed
    {
        get
        {
            cancellation.ThrowIfCancellationRequested();
            return DateTimeOffset.UtcNow >= time;
        }
    }
}
