using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace CwPipeline.Platform.Hosting;

/// <summary>
/// The health endpoint: 200 if the process can take work from the bus and write to the store, and 503 if not. It needs
/// no token, so it gives no detail.
/// </summary>
internal static class Health
{
    public const string Path = "/health";

    public static IServiceCollection AddHealth(this IServiceCollection services) => services
        .AddSingleton<StoreMonitor>()
        .Configure<MassTransit.Configuration.MassTransitHealthCheckOptions<IBus>>(bus => bus.Name = "bus")
        .AddHealthChecks().AddCheck<StoreCheck>("store", timeout: TimeSpan.FromSeconds(3), failureStatus: null, tags: null).Services;

    public static void MapHealth(this IEndpointRouteBuilder routes) => routes.MapHealthChecks(Path, new HealthCheckOptions
    {
        ResultStatusCodes = { [HealthStatus.Degraded] = StatusCodes.Status503ServiceUnavailable },
        ResponseWriter = (http, report) => http.Response.WriteAsJsonAsync(new
        {
            Status = StatusText(report.Status),
            Checks = report.Entries.ToDictionary(check => check.Key, check => StatusText(check.Value.Status)),
        }),
    });

    private static string StatusText(HealthStatus status) => status == HealthStatus.Healthy ? "healthy" : "unhealthy";

    private sealed class StoreCheck(Database database, StoreMonitor monitor) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.Run(Check, cancellationToken).WaitAsync(cancellationToken);

        /// <summary>It changes a row, since an empty transaction succeeds on a store that is read-only.</summary>
        private async Task<HealthCheckResult> Check() =>
            await database.Write(sql => Markers.Set(sql, "health", $"{sql.Now}")) && !await monitor.IsFull()
                ? HealthCheckResult.Healthy()
                : HealthCheckResult.Unhealthy();
    }
}
