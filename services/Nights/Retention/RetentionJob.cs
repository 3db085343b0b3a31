using CwPipeline.Platform;
using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Nights.Retention;

/// <summary>Applies <see cref="PlatformOptions.RetentionDays"/> once a day, at the first moment when no run is under way.</summary>
internal sealed class RetentionJob(RetentionService retention, PlatformOptions options, TimeProvider clock, ILogger<RetentionJob> log) : IPeriodicJob
{
    private DateTimeOffset dueAt;

    public async Task Run(CancellationToken cancellation)
    {
        if (options.RetentionDays is not { } days || clock.GetUtcNow() < dueAt)
        {
            return;
        }

        // Set first, so that a failure is not repeated every second.
        dueAt = clock.GetUtcNow().AddHours(1);
        var pruned = await retention.Prune(TimeSpan.FromDays(days));
        dueAt = clock.GetUtcNow() + (pruned is null ? TimeSpan.FromMinutes(1) : TimeSpan.FromDays(1));
        if (pruned is { Documents: > 0 })
        {
            log.Pruned(pruned.Runs, pruned.Documents, days);
        }
    }
}
