using System.Net;
using System.Text.Json.Nodes;
using CwPipeline.Domain;
using Polly;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>Paced calls with retries. It logs nothing, and no error of it holds the address, since that may hold a key.</summary>
internal sealed class RoutingClient : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false, AutomaticDecompression = DecompressionMethods.All })
    {
        Timeout = LongestWait,
        MaxResponseContentBufferSize = 32 << 20,
        DefaultRequestHeaders = { UserAgent = { new("CwPipeline", null) } },
    };

    private readonly SemaphoreSlim turn = new(1);
    private readonly TimeSpan pause;
    private readonly ResiliencePipeline retries;
    private readonly string? key;
    private Task rested = Task.CompletedTask;

    public RoutingClient(RoutingOptions options)
    {
        (key, pause) = (options.RoutingKey, TimeSpan.FromSeconds(1 / options.RoutingRate));
        retries = new ResiliencePipelineBuilder()
            .AddRetry(new()
            {
                ShouldHandle = new PredicateBuilder().Handle<BusyException>().Handle<HttpRequestException>(),
                MaxRetryAttempts = 5,
                BackoffType = DelayBackoffType.Exponential,
                Delay = pause,
                MaxDelay = LongestWait,
                DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as BusyException)?.RetryAfter),
            })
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
            var cause = error is BusyException or RefusedException or HttpRequestException
                ? error.Message
                : "its reply is not in the documented form";
            throw new UnavailableException(
                $"the routing service at {address.Authority} failed: {(key is null ? cause : cause.Replace(key, "***", StringComparison.Ordinal))}");
        }
    }

    public void Dispose()
    {
        http.Dispose();
        turn.Dispose();
    }

    /// <summary>One at a time, with a pause after each reply. A token bucket would let two through at once, which services count.</summary>
    private async Task<HttpResponseMessage> Call(Uri address, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            await rested.WaitAsync(cancellation);
            return await http.GetAsync(address, cancellation);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new BusyException("it did not answer in time");
        }
        finally
        {
            rested = Task.Delay(pause, CancellationToken.None);
            turn.Release();
        }
    }

    private async Task<JsonNode> Reply(Uri address, CancellationToken cancellation)
    {
        using var response = await Call(address, cancellation);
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
