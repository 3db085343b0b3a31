using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;
using static CwPipeline.Platform.OptionsSection;

namespace CwPipeline.WebConsole;

/// <summary>Settings for the optional street map under the console's flow map, and for drivers' links.</summary>
internal sealed class ConsoleOptions
{
    /// <summary>A tile server's URL, with {z}, {x} and {y} in it. If unset, the console contacts no other host.</summary>
    public string? MapTiles { get; set; }

    public string? MapAttribution { get; set; }

    /// <summary>The address at which drivers' phones reach the console. If unset, it is the one at which the dispatcher did.</summary>
    public string? PublicUrl { get; set; }

    /// <summary><c>amap</c> or <c>google</c>: the map that a driver navigates by. If unset, AMap in mainland China and Google elsewhere.</summary>
    public string? Navigation { get; set; }

    /// <exception cref="BadInputException">If a value is invalid.</exception>
    public static ConsoleOptions From(IConfiguration configuration)
    {
        var options = Bind(configuration, new ConsoleOptions());
        options.MapTiles = NullIfBlank(options.MapTiles);
        RequireAddress(options.MapTiles, nameof(MapTiles));
        (options.PublicUrl, options.Navigation) = (NullIfBlank(options.PublicUrl), NullIfBlank(options.Navigation));
        RequireAddress(options.PublicUrl, nameof(PublicUrl));
        Require(options.PublicUrl?.IndexOfAny(['?', '#']) is null or < 0, nameof(PublicUrl), "an address without ? or #");
        Require(options.Navigation is null or "amap" or "google", nameof(Navigation), "amap or google");
        return options;
    }
}
