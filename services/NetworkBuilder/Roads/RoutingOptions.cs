using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;
using static CwPipeline.Platform.OptionsSection;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>Which routing service to ask for distances, and how often.</summary>
internal sealed class RoutingOptions
{
    /// <summary><c>osrm</c> or <c>amap</c>. Routing is configured here and not in a scenario, since a scenario goes into the audit trail.</summary>
    public string? Routing { get; set; }

    public string? RoutingUrl { get; set; }

    public string? RoutingKey { get; set; }

    public string RoutingProfile { get; set; } = "driving";

    /// <summary>The most calls per second.</summary>
    public double RoutingRate { get; set; } = 3;

    public int RoutingCacheDays { get; set; } = 90;

    /// <exception cref="BadInputException">If a value is unreadable or out of range.</exception>
    public static RoutingOptions From(IConfiguration configuration)
    {
        var options = Bind(configuration, new RoutingOptions());
        (options.Routing, options.RoutingUrl, options.RoutingKey) =
            (NullIfBlank(options.Routing)?.ToLowerInvariant(), NullIfBlank(options.RoutingUrl), NullIfBlank(options.RoutingKey));
        options.Check();
        return options;
    }

    private void Check()
    {
        RequireAddress(RoutingUrl, nameof(RoutingUrl));
        Require(Routing is "osrm" or "amap" || (Routing ?? RoutingUrl ?? RoutingKey) is null, nameof(Routing), "osrm or amap");
        Require(Routing != "osrm" || RoutingUrl is not null, nameof(RoutingUrl), "the address of your OSRM server");
        Require(Routing != "amap" || RoutingKey is not null, nameof(RoutingKey), "your AMap key");
        Require(RoutingRate is >= 0.01 and <= 1000, nameof(RoutingRate), "from 0.01 to 1000");
        Require(RoutingCacheDays is >= 1 and <= 36_500, nameof(RoutingCacheDays), "from 1 to 36500");
    }
}
