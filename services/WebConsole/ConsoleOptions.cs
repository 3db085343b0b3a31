using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;
using static CwPipeline.Platform.OptionsSection;

namespace CwPipeline.WebConsole;

/// <summary>Settings for the optional street map under the console's flow map.</summary>
internal sealed class ConsoleOptions
{
    /// <summary>A tile server's URL, with {z}, {x} and {y} in it. If unset, the console contacts no other host.</summary>
    public string? MapTiles { get; set; }

    public string? MapAttribution { get; set; }

    /// <exception cref="BadInputException">If the tile server's URL is invalid.</exception>
    public static ConsoleOptions From(IConfiguration configuration)
    {
        var options = Bind(configuration, new ConsoleOptions());
        options.MapTiles = NullIfBlank(options.MapTiles);
        RequireAddress(options.MapTiles, nameof(MapTiles));
        return options;
    }
}
