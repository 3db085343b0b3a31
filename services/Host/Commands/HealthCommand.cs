using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Platform.Hosting;

namespace CwPipeline.Host.Commands;

/// <summary>For a container's health check, since the image has no curl.</summary>
internal sealed class HealthCommand : Command
{
    private readonly Argument<string> url = new("URL")
    {
        Description = "Where the service listens.",
        DefaultValueFactory = _ => $"http://127.0.0.1:{ServiceRole.AllInOnePort}",
    };

    public HealthCommand()
        : base("health", "Ask a running cw serve whether it can reach the bus and the store.")
    {
        Arguments.Add(url);
        SetAction(async (args, cancellation) => (int)await Run(args.GetRequiredValue(url), args.InvocationConfiguration.Output, cancellation));
    }

    private static async Task<ExitCode> Run(string url, TextWriter output, CancellationToken cancellation)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new BadInputException($"'{url}' is not an address such as http://127.0.0.1:{ServiceRole.AllInOnePort}");
        }

        using var client = new HttpClient(new HttpClientHandler { UseProxy = !address.IsLoopback }) { Timeout = TimeSpan.FromSeconds(8) };
        try
        {
            using var response = await client.GetAsync(new Uri(address, Health.Path), cancellation);
            output.WriteLine(await response.Content.ReadAsStringAsync(cancellation));
            return response.IsSuccessStatusCode ? ExitCode.Done : ExitCode.Unavailable;
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new UnavailableException($"no service answers at {address.Authority}: {error.Message}", error);
        }
    }
}
