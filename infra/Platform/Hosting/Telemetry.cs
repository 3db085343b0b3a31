using System.Diagnostics;
using System.Reflection;
using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Exporter;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace CwPipeline.Platform.Hosting;

/// <summary>
/// OpenTelemetry tracing, with one trace per run. The trace context is stored with each step, so it survives process hops and restarts.
/// </summary>
internal static class Telemetry
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_";

    private static readonly ActivitySource Source = new("CwPipeline");

    /// <summary>The release, and the commit if it was built from a checkout.</summary>
    public static string Version => typeof(Telemetry).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static Activity? Begin(string name, Guid run, string? parent = null) =>
        Source.StartActivity(name, ActivityKind.Internal, parent)?.SetTag("cw.run_id", $"{run}");

    public static void Fail(Exception error) => Activity.Current?.SetStatus(ActivityStatusCode.Error, error.Message);

    /// <summary>Traces are exported only if an OTLP endpoint is configured.</summary>
    /// <exception cref="BadInputException">If an address or a protocol is invalid. The exporter would silently use its default.</exception>
    public static void AddTracing(this IServiceCollection services, IConfiguration configuration, string service)
    {
        var (endpoint, tracesEndpoint) = (Address("ENDPOINT"), Address("TRACES_ENDPOINT"));
        var protocol = (endpoint ?? tracesEndpoint) is null ? default : (Setting("TRACES_PROTOCOL") ?? Setting("PROTOCOL")) switch
        {
            null or "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            var other => throw new BadInputException($"{Prefix}PROTOCOL is '{other}', and must be grpc or http/protobuf"),
        };
        services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(service, "cwpipeline", Version).AddEnvironmentVariableDetector())
            .WithTracing(tracing =>
            {
                tracing.AddSource(Source.Name, MassTransit.Logging.DiagnosticHeaders.DefaultListenerName);
                if ((endpoint ?? tracesEndpoint) is not null)
                {
                    tracing.AddOtlpExporter(ApplyTraceSettings);
                }
            });

        // The exporter reads only the variables for all signals by itself.
        void ApplyTraceSettings(OtlpExporterOptions exporter)
        {
            (exporter.Protocol, exporter.Headers) = (protocol, Setting("TRACES_HEADERS") ?? exporter.Headers);
            exporter.TimeoutMilliseconds = int.TryParse(Setting("TRACES_TIMEOUT"), out var timeout) ? timeout : exporter.TimeoutMilliseconds;
            if (tracesEndpoint is not null)
            {
                exporter.Endpoint = tracesEndpoint;
            }
        }

        string? Setting(string name) => OptionsSection.NullIfBlank(configuration[Prefix + name])?.Trim();

        Uri? Address(string name) => Setting(name) is not { } text ? null
            : Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https" ? address
            : throw new BadInputException($"{Prefix}{name} must be an http or https address");
    }
}
