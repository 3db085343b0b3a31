namespace CwPipeline.Core.Settlement;

/// <summary>Judges tickets as an empty ledger would, without a store.</summary>
internal static class TrialSettlement
{
    /// <returns>What becomes of each ticket, in their order.</returns>
    public static List<TicketEntry> Run(List<(DateOnly Date, Ticket Ticket)> tickets, Func<DateOnly, DayTerms> termsOn)
    {
        var dates = tickets.Select(each => each.Date).Distinct().Order().ToList();
        var (terms, accounts) = (dates.ToDictionary(date => date, termsOn), dates.ToDictionary(date => date, date => new DayAccount(date)));
        var resolvers = dates.ToDictionary(date => date, date => new TicketResolver(terms[date]));
        var admitted = new TicketAdmission(accounts).Admit(
            tickets.ConvertAll(each => resolvers[each.Date].Resolve(each.Ticket)), date => dates.BinarySearch(date) + 1);
        dates.ForEach(date => DayReview.Run(terms[date], accounts[date], accounts.GetValueOrDefault(date.AddDays(-1))));
        return [.. admitted.Select(each => each.Outcome())];
    }
}
