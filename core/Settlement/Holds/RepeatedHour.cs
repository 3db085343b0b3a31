namespace CwPipeline.Core.Settlement.Holds;

/// <summary>When the clocks go back, a local time has two readings. Each such ticket gets the one that fits its truck's day.</summary>
internal static class RepeatedHour
{
    /// <summary>Every combination is tried. No truck delivers more loads than this in two hours.</summary>
    private const int MaxTickets = 8;

    public static void ChooseReadings(DayAccount account, DayEvidence day)
    {
        var trucks = account.Tickets.Where(entry => entry.Ticket.OtherTime is not null).Select(entry => entry.Ticket.Truck).ToHashSet();
        var usable = account.Tickets.Where(entry => trucks.Contains(entry.Ticket.Truck) && entry.Price is not null
            && (entry.Status == TicketStatus.Paid || entry is { Status: TicketStatus.Held, Ticket.Flaws: null }));
        foreach (var own in usable.GroupBy(entry => entry.Ticket.Truck).ToList())
        {
            var open = own.Where(entry => entry.Ticket.OtherTime is not null).Take(MaxTickets).ToList();
            var others = own.Except(open).Select(entry => entry.Ticket).ToList();

            // Bit i of a choice swaps ticket i's reading. The first of equals wins, so nothing is swapped without a reason.
            var best = Enumerable.Range(0, 1 << open.Count).MinBy(choice => Clashes(
                [.. others.Concat(open.Select((entry, at) => IsSwapped(choice, at) ? Swapped(entry.Ticket) : entry.Ticket))
                    .OrderBy(each => each.Time)],
                day));
            foreach (var entry in open.Where((_, at) => IsSwapped(best, at)))
            {
                account.Set(entry with { Ticket = Swapped(entry.Ticket) });
            }
        }
    }

    private static bool IsSwapped(int choice, int at) => (choice >> at & 1) == 1;

    private static Ticket Swapped(Ticket ticket) => ticket with { Time = ticket.OtherTime!.Value, OtherTime = ticket.Time };

    private static int Clashes(List<Ticket> tickets, DayEvidence day) =>
        tickets.Zip(tickets.Skip(1))
            .Count(pair => Visits.AreTwins(pair.First, pair.Second) || TripRules.TooSoon(pair.Second, pair.First, day) is not null)
        + tickets.Count(ticket => ticket.OtherTime is not null && TripRules.NotSeen(ticket, day) is not null);
}
