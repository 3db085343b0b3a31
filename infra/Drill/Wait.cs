using System.Diagnostics;

namespace CwPipeline.Drill;

/// <summary>Polls a condition until it is true, or times out.</summary>
internal static class Wait
{
    /// <summary>Far longer than any expected wait. It only stops a hang from lasting for ever.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(3);

    public static async Task Until(string description, Func<Task<bool>> condition, CancellationToken cancellation = default)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(100, cancellation))
        {
            if (clock.Elapsed > Timeout)
            {
                throw new TimeoutException($"gave up waiting until {description}");
            }
        }
    }

    public static Task Until(string description, Func<bool> condition, CancellationToken cancellation = default) =>
        Until(description, () => Task.FromResult(condition()), cancellation);
}
