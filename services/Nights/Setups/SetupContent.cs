using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Setups;

/// <summary>A setup's files, and what is read from them.</summary>
internal sealed record SetupContent(IReadOnlyList<NamedFile> Files, Scenario City);
