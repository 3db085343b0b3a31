using CwPipeline.Core.Settlement;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Settlement;

internal enum LedgerActKind
{
    Release,
    Rejection,
    Repricing,
}

/// <summary>A person's ruling on tickets, or repricing of dates, as the audit trail records it.</summary>
/// <param name="FirstPosting">The number of the first posting that it made.</param>
/// <param name="From">With <paramref name="Until"/>, the service dates that it changed.</param>
/// <param name="References">The tickets that were ruled on.</param>
/// <param name="Change">What its postings add up to.</param>
internal sealed record LedgerAct(
    long FirstPosting, LedgerActKind Kind, string By, string Reason, DateOnly From, DateOnly Until, IReadOnlyList<string> References, Amounts Change,
    IReadOnlyList<ClosedPosting> Postings)
{
    /// <summary>What the audit trail has in place of a run's id.</summary>
    public static Guid KeyFor(long firstPosting) => NameBasedId.Of($"ledger-act/{firstPosting}");
}
