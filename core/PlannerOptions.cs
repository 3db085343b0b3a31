namespace CwPipeline.Core;

/// <summary>How a <see cref="Planner"/> call searches, and whom it tells.</summary>
public sealed record PlannerOptions
{
    /// <summary>Without a time limit, the same input and seed give the same result on one machine, as they do with <c>cw</c>.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// When to stop improving, and return the best valid result so far: from zero to one day. A first plan is always finished,
    /// so a call can take longer. Null lets the search end by itself.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The limit is negative, or over a day.</exception>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value < TimeSpan.Zero || value > TimeSpan.FromDays(1)
            ? throw new ArgumentOutOfRangeException(nameof(TimeLimit), value, "The time limit must be from zero to one day.")
            : value;
    }

    /// <summary>Told of each step as it begins, on any thread, and never after the call has returned.</summary>
    public IProgress<PlannerProgress>? Progress { get; init; }
}
