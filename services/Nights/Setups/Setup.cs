using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Setups;

/// <summary>One version of everything that a night needs except its demand: sites, fleets, distances and settings.</summary>
internal sealed record Setup(int Version, string FilesId, Settings Settings, DateTimeOffset StoredAt);
