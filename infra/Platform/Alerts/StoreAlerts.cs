using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Alerts;

/// <summary>
/// Alerts about the store itself. One that is full or down cannot hold an alert, so this logs it and posts it directly, and stores it
/// once that is possible again.
/// </summary>
/// <param name="webhook">Null if none is configured.</param>
internal sealed class StoreAlerts(
    Database database, StoreMonitor monitor, AlertRepository alerts, TimeProvider clock, ILogger<Alert> log, WebhookClient? webhook = null)
    : IPeriodicJob
{
    public const string Filling = "store-filling";
    public const string Full = "store-full";
    public const string Unavailable = "store-unavailable";

    private const string Remedy = "Make room on its disk or raise its limit; cw prune may help.";

    /// <summary>A restart or a failover is shorter than this.</summary>
    private static readonly TimeSpan OutageTolerance = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan MeasureInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PostInterval = TimeSpan.FromMinutes(1);

    private Alert? unstored;
    private DateTimeOffset? postAt;
    private DateTimeOffset measureAt;
    private StoreSpace? space;

    public async Task Run(CancellationToken cancellation)
    {
        await Measure();
        var (now, trouble) = (clock.GetUtcNow(), FindTrouble());
        if (trouble is var (kind, message) && unstored is null)
        {
            // The id holds only the hour, so that the alerts of all processes count as one.
            (unstored, postAt) = (new Alert($"{kind}/{now.UtcDateTime:yyyy-MM-ddTHH}", kind, null, null, message) { RaisedAt = now }, now);
            log.Alert(kind, null, null, message);
        }

        if (unstored is not null && webhook is not null && postAt <= now)
        {
            postAt = await webhook.Post(unstored, cancellation) ? null : now + PostInterval;
        }

        if (unstored is not null && trouble is null && monitor.Outage is null)
        {
            await alerts.AddDelivered(unstored, isPosted: postAt is null);
            unstored = null;
        }
    }

    private (string Kind, string Message)? FindTrouble() =>
        monitor.HasRefusedWrite || (space is not null && StoreMonitor.IsFull(space))
            ? (Full, $"No room is left in {database.Name}. Work waits, and goes on once there is. {Remedy}")
        : monitor.Outage is { } outage && outage.At - outage.Since >= OutageTolerance
            ? (Unavailable, $"Work has waited since {outage.Since:u}, because {outage.Cause}")
        : null;

    private async Task Measure()
    {
        if (clock.GetUtcNow() < measureAt)
        {
            return;
        }

        measureAt = clock.GetUtcNow() + MeasureInterval;
        try
        {
            space = await database.Space();

            // It warns, once a month, when the store could not grow by another fifth.
            if (!StoreMonitor.IsFull(space) && space.FreeBytes < space.UsedBytes / 5)
            {
                await alerts.Raise(new Alert(
                    $"{Filling}/{clock.GetUtcNow():yyyy-MM}", Filling, null, null,
                    $"Only {space.FreeBytes >> 20:N0} MB are left for {database.Name}, which holds {space.UsedBytes >> 20:N0} MB. {Remedy}"));
            }
        }
        catch (StoreOutageException)
        {
            // The monitor has seen it.
        }
    }
}
