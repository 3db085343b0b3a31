using CwPipeline.Messages;

namespace CwPipeline.Platform.Audit;

/// <summary>
/// The audit trail's record of one fee decision. Its ids are content hashes, so its own hash covers every document
/// that it refers to, directly or indirectly.
/// </summary>
/// <param name="Command">The input files, the seed, the method, and for a night its feed and setup.</param>
/// <param name="DecisionId">A decision, or a tariff if that was the run's job.</param>
/// <param name="Figures">The published figures, keyed by their names in <c>summary.json</c>.</param>
internal sealed record AuditRecord(
    DateOnly Date, string ProgramVersion, IngestScenario Command, string DecisionId, string OutputFilesId,
    IReadOnlyDictionary<string, double> Figures);
