using System.Net.Http.Json;
using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.Logging;
using Polly;

namespace CwPipeline.Platform.Alerts;

/// <summary>Posts an alert to the configured webhook.</summary>
internal sealed class WebhookClient(IHttpClientFactory clients, PlatformOptions options, ILogger<Alert> log)
{
    /// <returns>Whether the receiver took it.</returns>
    public async Task<bool> Post(Alert alert, CancellationToken cancellation)
    {
        try
        {
            // Buffered, so that it has a Content-Length: some receivers refuse a chunked body.
            using var body = JsonContent.Create(new { alert.Id, alert.Kind, alert.Date, alert.RunId, alert.Message, alert.RaisedAt });
            await body.LoadIntoBufferAsync(cancellation);
            using var client = clients.CreateClient(nameof(WebhookClient));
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
