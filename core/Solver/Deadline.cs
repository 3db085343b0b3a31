namespace CwPipeline.Core.Solver;

/// <summary>
/// Once the time is up the solver hurries: it stops improving, but still makes one plan that meets the demand.
/// Once the run is cancelled it stops at once.
/// </summary>
internal sealed class Deadline(DateTimeOffset? time, CancellationToken cancellation)
{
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
