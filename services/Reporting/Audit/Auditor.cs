using System.Text.Json;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Verifies one decision's documents and recorded figures, from the store or from an exported file.</summary>
internal sealed class Auditor(IDocumentSource documents)
{
    public ReferenceChecker References { get; } = new(documents);

    /// <summary>For an approval or rejection (a ruling), also verifies the proposal that it answers.</summary>
    public async Task<AuditedDecision> Check(AuditEntry entry)
    {
        var (ids, faults) = await References.Follow([new DocumentReference("audit record", entry.RecordId)]);
        var ruling = faults.Count == 0 ? await TryReadRuling(entry) : null;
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

    /// <summary>Null if the entry is not a readable ruling. It is then checked as an audit record, which reports the fault.</summary>
    private async Task<Ruling?> TryReadRuling(AuditEntry entry)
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

/// <summary>The result of verifying one audit entry.</summary>
/// <param name="Record">Null if there are faults. For a ruling, the proposal's record.</param>
/// <param name="DocumentIds">Every document that the decision refers to, directly or not.</param>
internal sealed record AuditedDecision(
    AuditEntry Entry, AuditRecord? Record, Ruling? Ruling, IReadOnlyCollection<string> DocumentIds, IReadOnlyList<string> Faults);

/// <param name="Faults">Every fault found: in the chain, in the decisions and elsewhere.</param>
internal sealed record AuditReport(IReadOnlyList<AuditEntry> Chain, IReadOnlyList<AuditedDecision> Decisions, IReadOnlyList<string> Faults);
