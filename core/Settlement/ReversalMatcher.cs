namespace CwPipeline.Core.Settlement;

/// <summary>
/// Finds the load for a reversal that has a number of its own: its truck's last of that weight at that site, on that date or the one before.
/// </summary>
internal sealed class ReversalMatcher(IReadOnlyDictionary<DateOnly, DayAccount> accounts, TicketVersions versions)
{
    /// <param name="mayBeMeant">Which loads to look among.</param>
    public void Reverse(IEnumerable<FiledTicket> reversals, Func<FiledTicket, bool> mayBeMeant)
    {
        foreach (var day in reversals.GroupBy(reversal => reversal.Date))
        {
            var loads = new[] { day.Key.AddDays(-1), day.Key }.Where(accounts.ContainsKey)
                .SelectMany(date => accounts[date].Tickets, (date, entry) => new FiledTicket(accounts[date], entry))
                .Where(load => Stands(load) && mayBeMeant(load)).ToLookup(KeyOf);
            foreach (var alike in day.GroupBy(KeyOf))
            {
                Pair(loads[alike.Key], alike);
            }
        }
    }

    private static (string, string, decimal) KeyOf(FiledTicket filed) => (filed.Ticket.Site, filed.Ticket.Truck, Math.Abs(filed.Ticket.Tonnes));

    private static bool Stands(FiledTicket load) =>
        load.Ticket.Tonnes > 0 && !load.Ticket.IsCancellation() && load.Entry.Status is not (TicketStatus.Cancelled or TicketStatus.Replaced);

    /// <summary>In order of time, each load goes on a stack, and each reversal takes the top one.</summary>
    private void Pair(IEnumerable<FiledTicket> loads, IEnumerable<FiledTicket> reversals)
    {
        var earlier = new Stack<FiledTicket>();
        foreach (var ticket in loads.Concat(reversals).OrderBy(each => each.Ticket.Time).ToList())
        {
            if (!ticket.Ticket.IsCancellation())
            {
                earlier.Push(ticket);
                continue;
            }

            // One may have gone with another version of its ticket.
            while (earlier.TryPeek(out var top) && !Stands(top))
            {
                earlier.Pop();
            }

            if (earlier.TryPop(out var load))
            {
                versions.Of(load).FindAll(other => other.Ticket.Tonnes == load.Ticket.Tonnes && Stands(other)).ForEach(ticket.Cancels);
                ticket.Cancels(load);
            }
        }
    }
}
