using static CwPipeline.Core.Settlement.HoldReason;

namespace CwPipeline.Core.Settlement.Holds;

/// <summary>Every rule that stops a ticket, in the order in which reasons are given.</summary>
internal static class TicketRules
{
    /// <summary>
    /// A rule is broken if its check finds something, or if the ticket came with a <see cref="Ticket.Flaws">flaw</see> of its name.
    /// </summary>
    private static readonly Rule[] Rules =
    [
        new(Cancelled),
        new(Incomplete),
        new(BadTime),
        new(Unclear),
        new(Duplicate, Needs.Nothing, TripRules.Duplicate),
        new(UnknownTruck, Needs.Nothing, LoadRules.UnknownTruck),
        new(BadWeight),
        new(WrongRoute, Needs.Price, LoadRules.WrongRoute),
        new(WrongMaterial, Needs.Price, UntilPaid(LoadRules.WrongMaterial)),
        new(Overweight, Needs.Price, LoadRules.Overweight),
        new(Underweight, Needs.Price, UntilPaid(LoadRules.Underweight)),
        new(ImpossibleTrip, Needs.OwnLoad, TripRules.ImpossibleTrip),
        new(NotSeen, Needs.Price, TripRules.NotSeen),
        new(OverDemand, Needs.OwnLoad, (entry, day) => day.Demand.Excess(entry)),
    ];

    /// <summary>What a check needs before it can say anything.</summary>
    private enum Needs
    {
        Nothing,

        /// <summary>A known fleet and site, a time and a weight.</summary>
        Price,

        /// <summary>That too, and that it is no duplicate, which would always clash with its original.</summary>
        OwnLoad,
    }

    public static List<Hold> BrokenBy(TicketEntry entry, DayEvidence day)
    {
        List<Hold> holds = [];
        var has = entry.Price is null ? Needs.Nothing : Needs.OwnLoad;
        foreach (var (reason, needs, check) in Rules)
        {
            if (entry.Ruling?.Waives?.Contains(reason) != true
                && (entry.Ticket.Flaw(reason)?.Detail ?? (needs <= has ? check?.Invoke(entry, day) : null)) is { } detail)
            {
                holds.Add(new Hold(reason, detail));
                has = reason == Duplicate && has == Needs.OwnLoad ? Needs.Price : has;
            }
        }

        // Nothing else matters about a ticket that its weighbridge has withdrawn.
        return holds is [{ Reason: Cancelled } cancelled, ..] ? [cancelled] : holds;
    }

    /// <summary>For a check on what the demand was made of. A corrected feed may change that, and takes back nothing.</summary>
    private static Func<TicketEntry, DayEvidence, string?> UntilPaid(Func<TicketEntry, DayEvidence, string?> check) =>
        (entry, day) => day.WasPaid(entry) ? null : check(entry, day);

    /// <param name="Check">Returns the evidence against the ticket, if there is any.</param>
    private sealed record Rule(HoldReason Reason, Needs Needs = Needs.Nothing, Func<TicketEntry, DayEvidence, string?>? Check = null);
}
