using CwPipeline.Core.Settlement;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Settlement;

/// <summary>A closed period, as the audit trail records it: the postings that were booked in it, and what they add up to.</summary>
internal sealed record Closing(
    int Number, DateOnly From, DateOnly Until, string By, IReadOnlyList<ClosedPosting> Postings, Amounts Total, IReadOnlyList<PartyTotal> Parties)
{
    /// <summary>What the audit trail has in place of a run's id.</summary>
    public static Guid KeyFor(int number) => NameBasedId.Of($"closing/{number}");
}

internal sealed record ClosedPosting(string PostingId);

internal sealed record ClosingRow(int Number, DateOnly Until, string Id);

internal enum PartyKind
{
    Carrier,
    Facility,
}

/// <summary>Who gets a statement.</summary>
/// <param name="Name">A facility's id, or a carrier's name, which is empty for the fleets that name none.</param>
internal sealed record Party(PartyKind Kind, string Name);

internal sealed record PartyTotal(Party Party, Amounts Amounts);
