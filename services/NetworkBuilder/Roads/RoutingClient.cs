using System.Net;
using System.Text.Json.Nodes;
using System.Threading.RateLimiting;
using CwPipeline.Platform;
using Polly;
using Polly.Timeout;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>Paced calls with retries. It logs nothing, and no error of it holds the address, since that may hold a key.</summary>
internal sealed class RoutingClient : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false, AutomaticDecompression = DecompressionMethods.All })
    {
        MaxResponseContentBufferSize = 32 << 20,
        DefaultRequestHeaders = { UserAgent = { new("CwPipeline", null) } },
    };

    private readonly RateLimiter pace;
    private readonly ResiliencePipeline retries;
    private readonly string? key;

    public RoutingClient(PlatformOptions options)
    {
        key = options.RoutingKey;
        pace = new TokenBucketRateLimiter(new()
        {
            TokenLimit = 1,
            TokensPerPeriod = 1,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1 / options.RoutingRate),
            QueueLimit = int.MaxValue,
        });
        retries = new ResiliencePipelineBuilder()
            .AddRetry(new()
            {
                ShouldHandle = new PredicateBuilder().Handle<BusyException>().Handle<HttpRequestException>().Handle<TimeoutRejectedException>(),
                MaxRetryAttempts = 5,
                BackoffType = DelayBackoffType.Exponential,
                Delay = TimeSpan.FromSeconds(1 / options.RoutingRate),
                MaxDelay = LongestWait,
                DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as BusyException)?.RetryAfter),
            })
            .AddRateLimiter(pace)
            .AddTimeout(LongestWait)
            .Build();
    }

    /// <param name="read">Throws <see cref="BusyException"/> to have the call made again, and <see cref="RefusedException"/> to give up.</param>
    public async Task<T> Get<T>(Uri address, Func<JsonNode, T> read, CancellationToken cancellation)
    {
        try
        {
            return await retries.ExecuteAsync(async token => read(await Reply(address, token)), cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var cause = error is BusyException or RefusedException or HttpRequestException ? error.Message
                : error is TimeoutRejectedException ? "it did not answer in time"
                : "its reply is not in the documented form";
            throw new UnavailableException(
                $"the routing service at {address.Authority} failed: {(key is null ? cause : cause.Replace(key, "***", StringComparison.Ordinal))}");
        }
    }

    public void Dispose()
    {
        http.Dispose();
        pace.Dispose();
    }

    private async Task<JsonNode> Reply(Uri address, CancellationToken cancellation)
    {
        using var response = await http.GetAsync(address, cancellation);
        var status = $"HTTP {(int)response.StatusCode}";
        return (int)response.StatusCode switch
        {
            // OSRM explains itself in the body of a 400.
            200 or 400 => JsonNode.Parse(await response.Content.ReadAsStringAsync(cancellation))!,
            408 or 429 or >= 500 =>
                throw new BusyException(status, response.Headers.RetryAfter?.Delta is { } wait && wait <= LongestWait ? wait : null),
            _ => throw new RefusedException(status),
        };
    }
}

internal sealed class BusyException(string message, TimeSpan? retryAfter = null) : Exception(message)
{
    public TimeSpan? RetryAfter => retryAfter;
}

internal sealed class RefusedException(string message) : Exception(message);
