using System.Text.Json;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Checks decisions, in a store or in an exported file alike.</summary>
internal sealed class Auditor(IDocumentSource documents)
{
    public ReferenceChecker References { get; } = new(documents);

    /// <summary>A ruling is checked with the whole decision that it rules on.</summary>
    public async Task<AuditedDecision> Check(AuditEntry entry)
    {
        var (ids, faults) = await References.Follow([new Reference("audit record", entry.RecordId)]);
        var ruling = faults.Count == 0 ? await RulingIn(entry) : null;
        var recordId = ruling?.ProposalRecordId ?? entry.RecordId;
        faults = faults.Count > 0 ? faults : await DecisionFigures.Differences(recordId, documents);
        var record = faults.Count > 0 ? null : await documents.Get<AuditRecord>(recordId);
        if (record is not null && ruling is not null
            && (entry.RunId != $"{Ruling.KeyFor(ruling.ProposalRun)}" || record.Command.Request.RunId != ruling.ProposalRun))
        {
            (record, faults) = (null, ["its ruling is not on the proposal that its row names"]);
        }

        return new AuditedDecision(entry, record, ruling, ids, [.. faults.Select(fault => $"decision {entry.Number}: {fault}")]);
    }

    /// <summary>One that cannot be read is left to fail as a record.</summary>
    private async Task<Ruling?> RulingIn(AuditEntry entry)
    {
        try
        {
            return await documents.Find(entry.RecordId) is { Kind: nameof(Ruling) } document ? document.Read<Ruling>() : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

/// <param name="Record">Null if there are faults. For a ruling, that of the proposal.</param>
/// <param name="DocumentIds">All that the decision rests on.</param>
internal sealed record AuditedDecision(
    AuditEntry Entry, AuditRecord? Record, Ruling? Ruling, IReadOnlyCollection<string> DocumentIds, IReadOnlyList<string> Faults);

/// <param name="Faults">The chain's, the decisions' and any others.</param>
internal sealed record AuditReport(IReadOnlyList<AuditEntry> Chain, IReadOnlyList<AuditedDecision> Decisions, IReadOnlyList<string> Faults);
