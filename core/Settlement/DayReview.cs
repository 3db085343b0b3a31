using CwPipeline.Core.Settlement.Holds;

namespace CwPipeline.Core.Settlement;

/// <summary>
/// Judges a whole day again after anything new has come for it, so that what is paid follows from the evidence, and not from which
/// weighbridge sent its file first. A person's ruling stands.
/// </summary>
internal static class DayReview
{
    /// <param name="account">It is changed in place.</param>
    /// <param name="dayBefore">A shift may run round the clock, so a truck's ticket before may be there. Null if it cannot be.</param>
    /// <returns>The diesel charges that have changed.</returns>
    public static List<ChargeEntry> Run(DayTerms terms, DayAccount account, DayAccount? dayBefore)
    {
        var day = new DayEvidence(terms, account);
        RepeatedHour.ChooseReadings(account, day);
        day.FindTwins(dayBefore?.Tickets ?? []);
        foreach (var trips in dayBefore?.Trips().AsEnumerable() ?? [])
        {
            day.AddTrip(trips.Last().Ticket);
        }

        foreach (var before in account.Tickets.OrderBy(entry => entry.Ticket.Time).ToList())
        {
            var entry = before.IsOpen() ? Judge(before, day, account) : before;
            if (entry.IsTrip())
            {
                day.AddTrip(entry.Ticket);
            }

            if (entry.Status == TicketStatus.Paid)
            {
                day.Demand.Add(entry.Ticket);
            }
        }

        var charges = DieselCharges.Changes(account, terms);
        account.Apply([], charges);
        return charges;
    }

    /// <summary>Prices every ticket by these terms.</summary>
    public static void Reprice(DayTerms terms, DayAccount account)
    {
        foreach (var entry in account.Tickets.Where(entry => entry.Price is not null).ToList())
        {
            if (terms.Pricer.Price(entry.Ticket, entry.Fleet) is var price && price != entry.Price)
            {
                account.Set(entry with { Price = price });
            }
        }
    }

    /// <summary>The ledger gets a new entry only if the reasons change, and not for a figure in their evidence.</summary>
    private static TicketEntry Judge(TicketEntry entry, DayEvidence day, DayAccount account)
    {
        var holds = TicketRules.BrokenBy(entry, day);
        if (holds.Select(hold => hold.Reason).SequenceEqual(entry.Holds().Select(hold => hold.Reason)))
        {
            return entry;
        }

        var judged = entry.Judged(holds) with { Price = holds is [] ? day.Terms.Pricer.Price(entry.Ticket, entry.Fleet) : entry.Price };
        account.Set(judged);
        return judged;
    }
}
