using System.Net;
using CwPipeline.Domain;
using CwPipeline.Platform.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Host;

/// <summary>Keeps a server without access control off the network.</summary>
internal static class ListenAddressCheck
{
    /// <summary>Throws if the server would listen beyond loopback before any token is issued, since until then a caller has every role.</summary>
    public static async Task RefuseUntilAccessIsSetUp(WebApplication app)
    {
        var urls = (app.Configuration["Urls"] ?? "").Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Concat(app.Configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? ""));
        if (urls.FirstOrDefault(IsExposed) is { } exposed && !await app.Services.GetRequiredService<TokenRepository>().AnyIssued())
        {
            throw new BadInputException(
                $"{exposed} is not on loopback, and access is not set up\nadd a token first: cw token add NAME --role dispatcher");
        }
    }

    /// <summary>Kestrel listens on every address for any name but localhost.</summary>
    private static bool IsExposed(string url)
    {
        try
        {
            var host = BindingAddress.Parse(url).Host;
            return !host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
                && !(IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
        }
        catch (FormatException error)
        {
            throw new BadInputException($"it cannot listen: {error.Message}\ngive another address with --urls");
        }
    }
}
