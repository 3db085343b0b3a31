using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Setups;

/// <summary>One version of all that a night needs but its demand: sites, fleets, distances and settings.</summary>
internal sealed record Setup(int Version, string FilesId, Settings Settings, DateTimeOffset StoredAt);
