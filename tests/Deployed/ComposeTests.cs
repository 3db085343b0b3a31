using System.Text.RegularExpressions;
using CwPipeline.Drill;
using CwPipeline.Host;
using Microsoft.Extensions.Configuration;

namespace CwPipeline.Tests.Deployed;

/// <summary>Validates the deployment files. No image is built, and no engine is asked.</summary>
public sealed partial class ComposeTests
{
    private static readonly Dictionary<string, string> Secrets = new()
    {
        ["SQLSERVER_ACCEPT_EULA"] = "Y",
        ["SQLSERVER_PASSWORD"] = "FromTheEnvironment1",
        ["RABBITMQ_PASSWORD"] = "FromTheEnvironment2",
    };

    [SkippableFact]
    public async Task The_compose_file_has_seven_pinned_services_with_health_checks_and_known_settings()
    {
        var (code, text) = await Config(new(Secrets) { ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf" });

        Assert.True(code == 0, text);
        Assert.Equal(Deployment.Roles.Count, text.Split("OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf").Length - 1);
        Assert.All(Deployment.Roles, role => Assert.Matches($@"- --role\s+- {role}\n", text));
        Assert.Equal((7, 7), (PinnedImage().Count(text), text.Split("healthcheck:").Length - 1));
        var settings = Setting().Matches(text).DistinctBy(match => match.Groups[1].Value)
            .ToDictionary(match => match.Groups[1].Value.Replace("__", ":", StringComparison.Ordinal), match => match.Groups[2].Value);
        var options = CwOptions.From(new ConfigurationBuilder().AddInMemoryCollection(settings).Build());
        Assert.Equal(("0 20 * * *", "amqp://cw:FromTheEnvironment2@rabbitmq:5672/", null),
            (options.Nights.Schedule, options.Platform.RabbitMq, options.Platform.Webhook));
    }

    [SkippableTheory]
    [InlineData("SQLSERVER_PASSWORD")]
    [InlineData("RABBITMQ_PASSWORD")]
    public async Task No_secret_has_a_default(string name)
    {
        var (code, text) = await Config(new Dictionary<string, string>(Secrets) { [name] = "" });

        Assert.NotEqual(0, code);
        Assert.Contains("set it in .env", text);
    }

    [Fact]
    public void The_image_has_pinned_bases_and_does_not_run_as_root()
    {
        var lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "infra", "Dockerfile"));

        Assert.All(lines.Where(line => line.StartsWith("FROM", StringComparison.Ordinal)), line => Assert.Matches(@":\d+\.\d+\.\d+", line));
        Assert.Equal("USER app", lines.Last(line => line.Split(' ')[0] is "USER" or "FROM"));
    }

    private static async Task<(int Code, string Text)> Config(Dictionary<string, string> environment)
    {
        Skip.IfNot(
            Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, "docker-compose"))),
            "No docker-compose is installed.");
        using var compose = new ChildProcess("docker-compose", ["-f", "docker-compose.yml", "config"], environment);
        return (await compose.Exit(), compose.Output);
    }

    [GeneratedRegex(@"image: \S+:\d+[.-]\w+")]
    private static partial Regex PinnedImage();

    [GeneratedRegex("""((?:Cw|ConnectionStrings)__\w+): ['"]?(.*?)['"]?$""", RegexOptions.Multiline)]
    private static partial Regex Setting();
}
