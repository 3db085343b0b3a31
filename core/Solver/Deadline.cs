namespace CwPipeline.Core.Solver;

/// <summary>
/// A soft time limit and a cancellation token. Past the limit the solver stops improving, but still finishes one plan that meets the
/// demand. On cancellation it stops at once: <see cref="HasPassed"/> throws.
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
