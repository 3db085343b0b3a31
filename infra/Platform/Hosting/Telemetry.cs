using System.Diagnostics;
using System.Reflection;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace CwPipeline.Platform.Hosting;

/// <summary>
/// OpenTelemetry tracing, with one trace per run. The trace context is stored with each step, so it survives process hops and restarts.
/// </summary>
internal static class Telemetry
{
    private static readonly ActivitySource Source = new("CwPipeline");

    /// <summary>The release, and the commit if it was built from a checkout.</summary>
    public static string Version => typeof(Telemetry).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static Activity? Begin(string name, Guid run, string? parent = null) =>
        Source.StartActivity(name, ActivityKind.Internal, parent)?.SetTag("cw.run_id", $"{run}");

    public static void Fail(Exception error) => Activity.Current?.SetStatus(ActivityStatusCode.Error, error.Message);

    /// <summary>Traces are exported only if an OTLP endpoint is configured.</summary>
    public static void AddTracing(this IServiceCollection services, IConfiguration configuration, string service) => services.AddOpenTelemetry()
        .ConfigureResource(resource => resource.AddService(service, "cwpipeline", Version).AddEnvironmentVariableDetector())
        .WithTracing(tracing =>
        {
            tracing.AddSource(Source.Name, MassTransit.Logging.DiagnosticHeaders.DefaultListenerName);
            if (!string.IsNullOrEmpty(configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] ?? configuration["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"]))
            {
                tracing.AddOtlpExporter();
            }
        });
}
