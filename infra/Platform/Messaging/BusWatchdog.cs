using CwPipeline.Platform.Hosting;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// MassTransit reconnects by itself, unless the connection was lost while it declared its queues. It then stays deaf for good,
/// and cannot be started again. So when the broker is up and the bus is not, this has the whole service built anew.
/// </summary>
internal sealed class BusWatchdog(
    IBusControl bus, Outbox outbox, IHostApplicationLifetime host, PlatformOptions options, TimeProvider clock, ILogger<BusWatchdog> log) : IPeriodicJob
{
    private static readonly TimeSpan ProbeEvery = TimeSpan.FromSeconds(4);

    private long? deafSince;

    public bool HasGivenUp { get; private set; }

    private bool IsUp => bus.CheckHealth().Status == BusHealthStatus.Healthy && !outbox.IsFailing;

    public async Task Run(CancellationToken cancellation)
    {
        if (options.RabbitMq is null || IsUp)
        {
            deafSince = null;
            return;
        }

        await Task.Delay(ProbeEvery, cancellation);
        deafSince = !IsUp && await BrokerAnswers(cancellation) ? deafSince ?? clock.GetTimestamp() : null;
        if (deafSince is { } since && clock.GetElapsedTime(since) >= options.BusPatience)
        {
            log.Rebuilding();
            HasGivenUp = true;
            host.StopApplication();
        }
    }

    private async Task<bool> BrokerAnswers(CancellationToken cancellation)
    {
        try
        {
            var broker = new ConnectionFactory { Uri = BusSetup.BrokerAddress(options.RabbitMq!), AutomaticRecoveryEnabled = false };
            await using var connection = await broker.CreateConnectionAsync(cancellation);
            return true;
        }
        catch (BrokerUnreachableException)
        {
            return false;
        }
    }
}
