using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Checks decisions, in a store or in an exported file alike.</summary>
internal sealed class Auditor(IDocuments documents)
{
    public References References { get; } = new(documents);

    public async Task<AuditedDecision> Check(AuditEntry entry)
    {
        var (ids, faults) = await References.Follow([new Reference("audit record", entry.RecordId)]);
        faults = faults.Count > 0 ? faults : await Recount.Differences(entry.RecordId, documents);
        var record = faults.Count > 0 ? null : await documents.Get<AuditRecord>(entry.RecordId);
        return new AuditedDecision(entry, record, ids, [.. faults.Select(fault => $"decision {entry.Number}: {fault}")]);
    }
}

/// <param name="Record">Null if there are faults.</param>
/// <param name="DocumentIds">All that the decision rests on.</param>
internal sealed record AuditedDecision(AuditEntry Entry, AuditRecord? Record, IReadOnlyCollection<string> DocumentIds, IReadOnlyList<string> Faults);

/// <param name="Faults">The chain's, the decisions' and any others.</param>
internal sealed record AuditReport(IReadOnlyList<AuditEntry> Chain, IReadOnlyList<AuditedDecision> Decisions, IReadOnlyList<string> Faults);
