using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Alerts;

/// <summary>
/// Registers the jobs that log alerts and post them to the webhook. Every service runs them, so an alert about a dead
/// service is still delivered.
/// </summary>
internal static class AlertDelivery
{
    public static IServiceCollection AddAlertDelivery(this IServiceCollection services, PlatformOptions options)
    {
        if (options.Webhook is not null)
        {
            // HttpClient's default logging would print the webhook's URL, which often contains a secret.
            services.AddSingleton<WebhookClient>().AddPeriodicJob<ToWebhook>()
                .AddHttpClient(nameof(WebhookClient)).RemoveAllLoggers().AddStandardResilienceHandler();
        }

        return services.AddPeriodicJob<ToLog>().AddPeriodicJob<StoreAlerts>();
    }

    /// <summary>Logs each alert once, in whichever process claims it first.</summary>
    internal sealed class ToLog(AlertRepository alerts, ILogger<Alert> log) : IPeriodicJob
    {
        public async Task Run(CancellationToken cancellation)
        {
            foreach (var alert in await alerts.Unlogged())
            {
                if (await alerts.TryClaimForLog(alert))
                {
                    log.Alert(alert.Kind, Sql.Key(alert.Date), alert.RunId, alert.Message);
                }
            }
        }
    }

    /// <summary>Posts each alert at least once. A receiver can detect duplicates by the alert's id.</summary>
    internal sealed class ToWebhook(AlertRepository alerts, WebhookClient webhook) : IPeriodicJob
    {
        public async Task Run(CancellationToken cancellation)
        {
            foreach (var alert in await alerts.Unposted())
            {
                if (await alerts.TryClaimForPost(alert) && await webhook.Post(alert, cancellation))
                {
                    await alerts.MarkPosted(alert);
                }
            }
        }
    }
}
