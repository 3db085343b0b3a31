using CwPipeline.Platform.Hosting;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// Restarts the service when the broker is up but the bus stays down. MassTransit normally reconnects by itself, but if the connection is lost
/// while it declares its queues, it never consumes again and cannot be restarted.
/// </summary>
internal sealed class BusWatchdog(
    IBusControl bus, Outbox outbox, IHostApplicationLifetime host, PlatformOptions options, TimeProvider clock, ILogger<BusWatchdog> log)
    : IPeriodicJob
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(4);

    private long? busDownSince;

    /// <summary>Whether this watchdog stopped the host, which should then be built again.</summary>
    public bool HasGivenUp { get; private set; }

    private bool IsBusHealthy => bus.CheckHealth().Status == BusHealthStatus.Healthy && !outbox.IsFailing;

    public async Task Run(CancellationToken cancellation)
    {
        if (options.RabbitMq is null || IsBusHealthy)
        {
            busDownSince = null;
            return;
        }

        await Task.Delay(ProbeInterval, cancellation);
        var isBrokerUp = !IsBusHealthy && await new BrokerConnection(options).FindFault(cancellation) is null;
        busDownSince = isBrokerUp ? busDownSince ?? clock.GetTimestamp() : null;
        if (busDownSince is { } since && clock.GetElapsedTime(since) >= options.BusPatience)
        {
            log.Rebuilding();
            HasGivenUp = true;
            host.StopApplication();
        }
    }
}
