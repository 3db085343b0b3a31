using CwPipeline.Messages;

namespace CwPipeline.Platform.Audit;

/// <summary>One fee decision. Every id in it is a hash, so its own hash fixes all that it names, and all that they name.</summary>
/// <param name="Command">The input files, the seed, the method, and for a night its feed and setup.</param>
/// <param name="Figures">What was published, by its name in <c>summary.json</c>.</param>
internal sealed record AuditRecord(
    DateOnly Date, string ProgramVersion, IngestScenario Command, string DecisionId, string OutputFilesId,
    IReadOnlyDictionary<string, double> Figures);
