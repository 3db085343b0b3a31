using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Settlement;

/// <summary>
/// Finds the entries that share a ticket's number, over all the accounts that are open. A number counts within one weighbridge, and
/// weighbridges start theirs again, so sharing one does not yet make two entries <see cref="FiledTicket.IsVersionOf">versions of one ticket</see>.
/// </summary>
internal sealed class TicketVersions
{
    private readonly Dictionary<(string Number, string Site), Node> bySite = [];
    private readonly Dictionary<(string Number, DateTime Time), Node> byTime = [];

    public TicketVersions(IEnumerable<DayAccount> accounts)
    {
        foreach (var account in accounts)
        {
            foreach (var entry in account.Tickets)
            {
                Add(new FiledTicket(account, entry));
            }
        }
    }

    public void Add(FiledTicket ticket)
    {
        Push(bySite, (ticket.Number, ticket.Ticket.Site), ticket);
        Push(byTime, (ticket.Number, ticket.Ticket.Time.DateTime), ticket);
    }

    /// <summary>The others with its number, at its site or at its very time.</summary>
    public List<FiledTicket> Namesakes(FiledTicket ticket)
    {
        List<FiledTicket> found = [];
        for (var node = bySite.GetValueOrDefault((ticket.Number, ticket.Ticket.Site)); node is not null; node = node.Earlier)
        {
            Keep(node.Ticket);
        }

        for (var node = byTime.GetValueOrDefault((ticket.Number, ticket.Ticket.Time.DateTime)); node is not null; node = node.Earlier)
        {
            if (node.Ticket.Ticket.Site != ticket.Ticket.Site)
            {
                Keep(node.Ticket);
            }
        }

        return found;

        void Keep(FiledTicket other)
        {
            if (other.Reference != ticket.Reference)
            {
                found.Add(other);
            }
        }
    }

    /// <summary>The other versions of a ticket, and theirs in turn, since a correction may be corrected until it is unlike the first.</summary>
    public List<FiledTicket> Of(FiledTicket ticket)
    {
        var (found, rest) = (new List<FiledTicket> { ticket }, Namesakes(ticket));
        for (var at = 0; at < found.Count && rest.Count > 0; at++)
        {
            var linked = rest.ToLookup(found[at].IsVersionOf);
            found.AddRange(linked[true]);
            rest = [.. linked[false]];
        }

        return found[1..];
    }

    /// <summary>Each ticket is compared with all of its number, so a file that gives every row the same one would take quadratic time.</summary>
    public void RequireFewNamesakes(FiledTicket ticket)
    {
        if (bySite.GetValueOrDefault((ticket.Number, ticket.Ticket.Site))?.Count >= InputLimits.TicketsOfOneNumber
            || byTime.GetValueOrDefault((ticket.Number, ticket.Ticket.Time.DateTime))?.Count >= InputLimits.TicketsOfOneNumber)
        {
            throw ProblemCode.OverLimit.ToException(
                ticket.Ticket.Place(),
                $"over {InputLimits.TicketsOfOneNumber:N0} tickets have the number {InputText.Quote(ticket.Ticket.Number)}; check its column");
        }
    }

    private static void Push<TKey>(Dictionary<TKey, Node> lists, TKey key, FiledTicket ticket)
        where TKey : notnull
    {
        var earlier = lists.GetValueOrDefault(key);
        lists[key] = new Node(ticket, earlier, (earlier?.Count ?? 0) + 1);
    }

    /// <summary>Nearly every number has one ticket, for which a linked list is the smallest.</summary>
    private sealed record Node(FiledTicket Ticket, Node? Earlier, int Count);
}
