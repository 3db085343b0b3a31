using System.Text.Json;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Settlement;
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
        if (faults.Count == 0 && await CheckSettlement(entry) is var (settlement, wrong))
        {
            return new AuditedDecision(entry, null, null, ids, Numbered(wrong)) { Settlement = settlement };
        }

        var ruling = faults.Count == 0 ? await TryRead<Ruling>(entry) : null;
        var recordId = ruling?.ProposalRecordId ?? entry.RecordId;
        faults = faults.Count > 0 ? faults : await DecisionFigures.Differences(recordId, documents);
        var record = faults.Count > 0 ? null : await documents.Get<AuditRecord>(recordId);
        if (record is not null && ruling is not null
            && (entry.RunId != $"{Ruling.KeyFor(ruling.ProposalRun)}" || record.Command.Request.RunId != ruling.ProposalRun))
        {
            (record, faults) = (null, ["its ruling is not on the proposal that its row names"]);
        }

        return new AuditedDecision(entry, record, ruling, ids, Numbered(faults));

        List<string> Numbered(IEnumerable<string> found) => [.. found.Select(fault => $"decision {entry.Number}: {fault}")];
    }

    /// <summary>Null if the entry is not one of the ledger's.</summary>
    private async Task<(object Record, List<string> Faults)?> CheckSettlement(AuditEntry entry) =>
        await TryRead<Closing>(entry) is { } closing ? (closing, await ClosingCheck.Faults(entry, closing, documents))
        : await TryRead<LedgerAct>(entry) is { } act ? (act, await LedgerActCheck.Faults(entry, act, documents))
        : await TryRead<Payment>(entry) is { } payment
            ? (payment, entry.RunId == $"{Payment.KeyFor(payment.Number)}" ? [] : [$"its row is not that of payment {payment.Number}"])
        : null;

    /// <summary>Null if the entry is not a readable one of this kind. It is then checked as an audit record, which reports the fault.</summary>
    private async Task<T?> TryRead<T>(AuditEntry entry)
        where T : class
    {
        try
        {
            return await documents.Find(entry.RecordId) is { } document && document.Kind == typeof(T).Name ? document.Read<T>() : null;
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
    AuditEntry Entry, AuditRecord? Record, Ruling? Ruling, IReadOnlyCollection<string> DocumentIds, IReadOnlyList<string> Faults)
{
    /// <summary>The entry's <see cref="Closing"/>, <see cref="LedgerAct"/> or <see cref="Payment"/>, if it is one. It then has no record.</summary>
    public object? Settlement { get; init; }
}

/// <param name="Faults">Every fault found: in the chain, in the decisions and elsewhere.</param>
internal sealed record AuditReport(IReadOnlyList<AuditEntry> Chain, IReadOnlyList<AuditedDecision> Decisions, IReadOnlyList<string> Faults);
