namespace CwPipeline.Core.FeeDesign;

/// <summary>Shares a run's time limit among its steps. Without a limit the clock is never read, so results repeat.</summary>
internal sealed class TimeBudget(DateTimeOffset? deadline)
{
    public static bool HasPassed(DateTimeOffset? time) => time is not null && DateTimeOffset.UtcNow >= time;

    /// <summary>The deadline for a step that may use this share of the remaining time. Null if the run has no limit.</summary>
    public DateTimeOffset? DeadlineAfter(double share) => deadline is { } end ? end - (end - DateTimeOffset.UtcNow) * (1 - share) : null;
}
