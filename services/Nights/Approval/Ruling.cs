using System.Security.Cryptography;
using System.Text;

namespace CwPipeline.Nights.Approval;

/// <summary>A person's answer to a proposed scheme. It is a link of the audit chain, like a decision.</summary>
/// <param name="ProposalRecordId">The audit record of the night that made the proposal.</param>
/// <param name="InForceFrom">The first service date that follows the scheme. Null if it was rejected.</param>
internal sealed record Ruling(DateOnly Date, Guid ProposalRun, string ProposalRecordId, string By, string Reason, DateOnly? InForceFrom)
{
    public bool IsApproval() => InForceFrom is not null;

    /// <summary>What stands for a run's id in its row. Those are unique, so a proposal is answered only once.</summary>
    public static Guid KeyFor(Guid proposalRun) => new(SHA256.HashData(Encoding.UTF8.GetBytes($"ruling/{proposalRun}")).AsSpan(0, 16));
}
