using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;
using static CwPipeline.Platform.OptionsSection;

namespace CwPipeline.WebConsole;

/// <summary>The street map behind the console's flows.</summary>
internal sealed class ConsoleOptions
{
    /// <summary>A tile server's address with {z}, {x} and {y} in it. Without one, the console asks nothing of any other host.</summary>
    public string? MapTiles { get; set; }

    public string? MapAttribution { get; set; }

    /// <exception cref="BadInputException">If the tile server's address is not one.</exception>
    public static ConsoleOptions From(IConfiguration configuration)
    {
        var options = Bind(configuration, new ConsoleOptions());
        options.MapTiles = NullIfBlank(options.MapTiles);
        RequireAddress(options.MapTiles, nameof(MapTiles));
        return options;
    }
}
