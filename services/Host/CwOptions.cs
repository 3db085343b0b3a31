using CwPipeline.Domain;
using CwPipeline.NetworkBuilder.Roads;
using CwPipeline.Nights;
using CwPipeline.Platform;
using CwPipeline.WebConsole;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Host;

/// <summary>Every layer's options. All are checked in every process, so that one configuration can serve all roles.</summary>
internal sealed record CwOptions(PlatformOptions Platform, NightOptions Nights, RoutingOptions Routing, ConsoleOptions Console)
{
    /// <exception cref="BadInputException">If a key is unknown, or a value is unreadable or out of range.</exception>
    public static CwOptions From(IConfiguration configuration)
    {
        OptionsSection.RefuseUnknownKeys(
            configuration, typeof(PlatformOptions), typeof(NightOptions), typeof(RoutingOptions), typeof(ConsoleOptions));
        var platform = PlatformOptions.From(configuration);
        return new CwOptions(
            platform, NightOptions.From(configuration, platform.Data), RoutingOptions.From(configuration), ConsoleOptions.From(configuration));
    }

    /// <summary>Registers what every process needs: these options, the store, and the nightly workflow, whose steps any process may commit.</summary>
    public IServiceCollection AddTo(IServiceCollection services) =>
        services.AddStore(Platform).AddNights(Nights).AddSingleton(Routing).AddSingleton(Console);
}
