using System.Net;
using System.Text.Json.Nodes;
using CwPipeline.Domain;
using Polly;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>
/// A rate-limited HTTP client with retries, for routing services. It logs nothing and keeps full URLs out of its
/// errors, since they may contain an API key.
/// </summary>
internal sealed class RoutingClient : IDisposable
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromMinutes(5);

    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false, AutomaticDecompression = DecompressionMethods.All })
    {
        Timeout = MaxWait,
        MaxResponseContentBufferSize = 32 << 20,
        DefaultRequestHeaders = { UserAgent = { new("CwPipeline", null) } },
    };

    private readonly SemaphoreSlim callLock = new(1);
    private readonly TimeSpan pause;
    private readonly ResiliencePipeline retries;
    private readonly string? key;
    private Task cooldown = Task.CompletedTask;

    public RoutingClient(RoutingOptions options, TimeProvider clock)
    {
        (key, pause) = (options.RoutingKey, TimeSpan.FromSeconds(1 / options.RoutingRate));
        retries = new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddRetry(new()
            {
                ShouldHandle = new PredicateBuilder().Handle<RoutingBusyException>().Handle<HttpRequestException>(),
                MaxRetryAttempts = 5,
                BackoffType = DelayBackoffType.Exponential,
                Delay = pause,
                MaxDelay = MaxWait,
                DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as RoutingBusyException)?.RetryAfter),
            })
            .Build();
    }

    /// <param name="read">
    /// Parses the reply. Throws <see cref="RoutingBusyException"/> to retry, or <see cref="RoutingRefusedException"/> to give up.
    /// </param>
    public async Task<T> Get<T>(Uri address, Func<JsonNode, T> read, CancellationToken cancellation)
    {
        try
        {
            return await retries.ExecuteAsync(async token => read(await GetJson(address, token)), cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var cause = error is RoutingBusyException or RoutingRefusedException or HttpRequestException
                ? error.Message
                : "its reply is not in the documented form";
            throw new UnavailableException(
                $"the routing service at {address.Authority} failed: {(key is null ? cause : cause.Replace(key, "***", StringComparison.Ordinal))}");
        }
    }

    public void Dispose()
    {
        http.Dispose();
        callLock.Dispose();
    }

    /// <summary>
    /// Sends one request at a time, with a pause after each. A token bucket could let two through together, which
    /// breaks a service's rate limit.
    /// </summary>
    private async Task<HttpResponseMessage> SendThrottled(Uri address, CancellationToken cancellation)
    {
        await callLock.WaitAsync(cancellation);
        try
        {
            await cooldown.WaitAsync(cancellation);
            return await http.GetAsync(address, cancellation);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new RoutingBusyException("it did not answer in time");
        }
        finally
        {
            cooldown = Task.Delay(pause, CancellationToken.None);
            callLock.Release();
        }
    }

    private async Task<JsonNode> GetJson(Uri address, CancellationToken cancellation)
    {
        using var response = await SendThrottled(address, cancellation);
        var status = $"HTTP {(int)response.StatusCode}";
        var wait = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow);
        return (int)response.StatusCode switch
        {
            // OSRM explains itself in the body of a 400.
            200 or 400 => JsonNode.Parse(await response.Content.ReadAsStringAsync(cancellation))!,
            408 or 429 or >= 500 when wait > MaxRetryAfter => throw new RoutingRefusedException($"{status}; it asks for a pause of {wait:c}"),
            408 or 429 or >= 500 => throw new RoutingBusyException(status, wait > TimeSpan.Zero ? wait : null),
            _ => throw new RoutingRefusedException(status),
        };
    }
}

/// <summary>A transient failure of the routing service. The call is retried.</summary>
internal sealed class RoutingBusyException(string message, TimeSpan? retryAfter = null) : Exception(message)
{
    public TimeSpan? RetryAfter => retryAfter;
}

/// <summary>A permanent failure of the routing service. The call is not retried.</summary>
internal sealed class RoutingRefusedException(string message) : Exception(message);
