using CwPipeline.Domain;
using CwPipeline.Drill;
using CwPipeline.Platform.Hosting;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Trace;

namespace CwPipeline.Tests.Platform;

public class TelemetryTests
{
    [Theory]
    [InlineData("ENDPOINT=URL PROTOCOL=http/protobuf HEADERS=x-key=a TRACES_ENDPOINT= TRACES_PROTOCOL=", "/v1/traces")]
    [InlineData("ENDPOINT= TRACES_ENDPOINT=URL/spans PROTOCOL=http/protobuf HEADERS=x-key=a", "/spans")]
    [InlineData("ENDPOINT=URL/all TRACES_ENDPOINT=URL/spans PROTOCOL=grpc TRACES_PROTOCOL=http/protobuf TRACES_HEADERS=x-key=a", "/spans")]
    public async Task The_variables_for_traces_win_over_those_for_all_signals(string variables, string path)
    {
        await using var collector = await HttpReceiver.Start();
        await using var services = Tracing(variables.Replace("URL", collector.Url, StringComparison.Ordinal));
        var provider = services.GetRequiredService<TracerProvider>();

        Telemetry.Begin("night", Guid.Empty).Dispose();
        provider.ForceFlush();

        // A flush may return while its batch is still being posted.
        await Wait.Until("the spans arrive", () => !collector.Requests.IsEmpty);
        Assert.Equal((path, "a"), Assert.Single(collector.Requests.Distinct()));
    }

    [Theory]
    [InlineData("TRACES_ENDPOINT=collector")]
    [InlineData("ENDPOINT=http://127.0.0.1:1 PROTOCOL=http")]
    public void A_setting_that_the_exporter_would_pass_over_is_refused(string variables) =>
        Assert.Contains("OTEL_EXPORTER_OTLP_", Assert.Throws<BadInputException>(() => Tracing(variables)).Message);

    private static ServiceProvider Tracing(string variables)
    {
        var settings = variables.Split(' ').Select(pair => pair.Split('=', 2)).ToDictionary(pair => $"OTEL_EXPORTER_OTLP_{pair[0]}", pair => pair[1]);
        IConfiguration configuration = new ConfigurationBuilder().AddInMemoryCollection(settings).Build();
        var services = new ServiceCollection().AddSingleton(configuration);
        services.AddTracing(configuration, "test");
        return services.BuildServiceProvider();
    }
}
