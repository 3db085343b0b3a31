using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Approval;

/// <summary>A person's approval or rejection of a proposed scheme. It is an entry in the audit chain, like a decision.</summary>
/// <param name="ProposalRecordId">The audit record of the run that made the proposal.</param>
/// <param name="InForceFrom">The first service date that follows the scheme. Null if it was rejected.</param>
internal sealed record Ruling(DateOnly Date, Guid ProposalRun, string ProposalRecordId, string By, string Reason, DateOnly? InForceFrom)
{
    /// <summary>The stored notice that publishes an approved tariff.</summary>
    public string? NoticeId { get; init; }

    public bool IsApproval() => InForceFrom is not null;

    /// <summary>The value for the run id column of this ruling's audit row. That column is unique, so a proposal can be answered only once.</summary>
    public static Guid KeyFor(Guid proposalRun) => NameBasedId.Of($"ruling/{proposalRun}");
}
