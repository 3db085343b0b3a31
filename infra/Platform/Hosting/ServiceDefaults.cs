using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Messaging;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Hosting;

/// <summary>What every long-running process has: logging, tracing, health checks, the outbox relay, alert delivery and graceful shutdown.</summary>
internal static class ServiceDefaults
{
    /// <summary>Less than the ten seconds that Docker allows before it kills a container.</summary>
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(7);

    /// <summary>The configuration's defaults, which any other source overrides.</summary>
    public static Dictionary<string, string?> Logging => new()
    {
        ["Logging:Console:FormatterName"] = "json",
        ["Logging:Console:FormatterOptions:IncludeScopes"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffZ",
        ["Logging:LogLevel:Default"] = "Information",
        ["Logging:LogLevel:Microsoft"] = "Warning",
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        ["Logging:LogLevel:MassTransit"] = "Warning",
        ["Logging:LogLevel:Polly"] = "None",
    };

    public static void AddServiceDefaults(this WebApplicationBuilder builder, string name, PlatformOptions options)
    {
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddConsole()
            .Configure(log => log.ActivityTrackingOptions = ActivityTrackingOptions.TraceId);
        builder.Services.AddTracing(builder.Configuration, name);
        builder.Services.AddRouting().AddProblemDetails().AddHealth()
            .AddPeriodicJob<OutboxRelay>().AddPeriodicJob<BusWatchdog>().AddAlertDelivery(options).AddHostedService<GracefulShutdown>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownTimeout)
            .Configure<MassTransitHostOptions>(bus => bus.StopTimeout = ShutdownTimeout / 2);
    }

    /// <summary>Releases the leases of running steps before the bus stops, so that another process can take them at once.</summary>
    private sealed class GracefulShutdown(ProcessLifetime lifetime, StepWorker worker) : IHostedLifecycleService
    {
        public async Task StoppingAsync(CancellationToken cancellationToken)
        {
            lifetime.Stop();
            await worker.Drain().WaitAsync(ShutdownTimeout / 3, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
