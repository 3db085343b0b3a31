using System.Net.Http.Json;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Polly;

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
            services.AddPeriodicJob<ToWebhook>().AddHttpClient(nameof(ToWebhook)).RemoveAllLoggers().AddStandardResilienceHandler();
        }

        return services.AddPeriodicJob<ToLog>();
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
    internal sealed class ToWebhook(AlertRepository alerts, IHttpClientFactory clients, PlatformOptions options, ILogger<Alert> log) : IPeriodicJob
    {
        public async Task Run(CancellationToken cancellation)
        {
            foreach (var alert in await alerts.Unposted())
            {
                if (await alerts.TryClaimForPost(alert) && await Post(alert, cancellation))
                {
                    await alerts.MarkPosted(alert);
                }
            }
        }

        private async Task<bool> Post(Alert alert, CancellationToken cancellation)
        {
            try
            {
                // Buffered, so that it has a Content-Length: some receivers refuse a chunked body.
                using var body = JsonContent.Create(new { alert.Id, alert.Kind, alert.Date, alert.RunId, alert.Message, alert.RaisedAt });
                await body.LoadIntoBufferAsync(cancellation);
                using var client = clients.CreateClient(nameof(ToWebhook));
                using var response = await client.PostAsync(options.Webhook, body, cancellation);
                response.EnsureSuccessStatusCode();
                return true;
            }
            catch (Exception error) when (error is HttpRequestException or ExecutionRejectedException)
            {
                log.NotPosted(alert.Id, error.Message);
                return false;
            }
        }
    }
}
