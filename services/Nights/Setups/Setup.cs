using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Setups;

/// <summary>One version of everything that a night needs except its demand: sites, fleets, distances and settings.</summary>
internal sealed record Setup(int Version, string FilesId, Settings Settings, DateTimeOffset StoredAt)
{
    /// <summary>Null in a version that release 0.1.0 stored.</summary>
    public SetupAuthor? Author { get; init; }
}

/// <summary>Who stored a setup, and how.</summary>
/// <param name="Name">A token's or a person's name. Null for the configured scenario.</param>
internal sealed record SetupAuthor(SetupSource Source, string? Name);

internal enum SetupSource
{
    /// <summary>The console, or the API that it calls.</summary>
    Console,

    /// <summary><c>cw setup store</c>.</summary>
    Command,

    /// <summary>The scenario that the service was started with.</summary>
    Configuration,
}
