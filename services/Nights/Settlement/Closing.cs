using CwPipeline.Core.Settlement;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Settlement;

/// <summary>A closed period, as the audit trail records it: the postings that were booked in it, and what they add up to.</summary>
internal sealed record Closing(
    int Number, DateOnly From, DateOnly Until, string By, IReadOnlyList<ClosedPosting> Postings, Amounts Total, IReadOnlyList<PartyTotal> Parties)
{
    /// <summary>By when its statements must be paid. Null if it was closed before that was recorded.</summary>
    public DateOnly? DueOn { get; init; }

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

internal sealed record PartyTotal(Party Party, Amounts Amounts)
{
    public static List<PartyTotal> Merge(IEnumerable<PartyTotal> parts) =>
    [
        .. parts.AggregateBy(part => part.Party, default(Amounts), (sum, part) => sum + part.Amounts)
            .Select(sum => new PartyTotal(sum.Key, sum.Value))
            .OrderBy(total => total.Party.Kind).ThenBy(total => total.Party.Name, StringComparer.Ordinal),
    ];

    /// <summary>Every entry is one carrier's, so theirs make the whole.</summary>
    public static Amounts Whole(IEnumerable<PartyTotal> parties) =>
        Amounts.Sum(parties.Where(total => total.Party.Kind == PartyKind.Carrier).Select(total => total.Amounts));

    /// <summary>
    /// The cash that the city owes the party. If it is negative, the party owes the city. Over all parties, it adds up to the subsidy.
    /// </summary>
    public decimal FromCity() => Party.Kind == PartyKind.Carrier ? Amounts.Bonuses - Amounts.Charges : Amounts.Rebates;
}
