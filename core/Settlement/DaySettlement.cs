using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Core.Settlement;

/// <summary>
/// One change to a day's account: new tickets, a ruling, or just a new trace. Afterwards the whole day is looked at again, so that what is
/// paid does not depend on which weighbridge sent its file first.
/// </summary>
/// <param name="account">It is changed in place.</param>
/// <param name="dayBefore">A shift may run round the clock, so a truck's ticket before may be there.</param>
internal sealed class DaySettlement(DayTerms terms, DayAccount account, DayAccount dayBefore)
{
    private readonly TicketPricer pricer = new(terms);

    /// <summary>Each changed ticket's entry before the change, which is null for a new ticket.</summary>
    private readonly OrderedDictionary<string, TicketEntry?> before = [];

    /// <summary>Enters tickets. Of two duplicates the one in the account stands, or else the earlier.</summary>
    /// <param name="numbers">The date on which each ticket number's hash was first seen. The new ones are added.</param>
    /// <returns>For each ticket, its reference, and whether it is a plain copy of that entry and so was not entered again.</returns>
    public (string Reference, bool IsCopy)[] Admit(
        IReadOnlyList<Ticket> tickets, long posting, Dictionary<ulong, DateOnly> numbers, DayAccount dayAfter, ProblemList problems)
    {
        var (resolver, duplicates) = (new TicketResolver(terms, pricer, problems), new DuplicateFinder(numbers, terms.Day.Date));
        foreach (var known in new[] { dayBefore, account, dayAfter }.SelectMany(day => day.Tickets.Values))
        {
            duplicates.Add(known);
        }

        var (admitted, entered) = (new (string, bool)[tickets.Count], 0);
        foreach (var (at, given) in tickets.Index().OrderBy(ticket => ticket.Item.Time))
        {
            if (resolver.Resolve(given, $"{posting}-{entered + 1}") is not { } entry)
            {
                continue;
            }

            var original = duplicates.Original(entry.Ticket);
            admitted[at] = ((original ?? entry).Reference, original is not null);
            if (original is null)
            {
                entry = (duplicates.Check(entry.Ticket) ?? CheckLoad(entry, resolver)) is { } hold ? entry.HeldFor(hold) : entry;
                Set(entry);
                duplicates.Add(entry);
                entered++;
            }
        }

        return admitted;
    }

    /// <summary>Prices every ticket again, after the day's scheme has changed.</summary>
    public void Reprice()
    {
        foreach (var entry in account.Tickets.Values.Where(entry => entry.Fleet is not null).ToList())
        {
            if (pricer.Price(entry.Ticket, entry.Fleet!) is var price && price != entry.Price)
            {
                Set(entry with { Price = price });
            }
        }
    }

    /// <param name="fleet">For a truck that is still in none.</param>
    public void Release(string reference, TicketRuling ruling, string? fleet)
    {
        var entry = Unless(TicketStatus.Paid, reference);
        var (ticket, truck) = (entry.Ticket, terms.Trucks.Find(entry.Ticket.Truck));
        if (account.Tickets.Values.FirstOrDefault(other => other.Status == TicketStatus.Paid && other.Ticket.Site == ticket.Site
            && NameIndex.LookupKey(other.Ticket.Number) == NameIndex.LookupKey(ticket.Number)) is { } paid)
        {
            throw new BadInputException($"{reference} has the number and site of {paid.Reference}, which is paid; reject that one first");
        }

        fleet = entry.Fleet ?? truck?.Fleet ?? new NameIndex(terms.Fleets.Keys).Find(fleet ?? "")
            ?? throw new BadInputException($"the truck of {reference} is in no fleet; name one of {string.Join(", ", terms.Fleets.Keys)}");
        ticket = ticket with { Truck = truck?.Name ?? ticket.Truck };
        Set(entry with
        {
            Ticket = ticket,
            Status = TicketStatus.Paid,
            Fleet = fleet,
            Carrier = entry.Fleet is null ? terms.Fleets[fleet].Carrier : entry.Carrier,
            Price = pricer.Price(ticket, fleet),
            Ruling = ruling,
        });
    }

    /// <summary>A ticket that was paid has its payment taken back.</summary>
    public void Reject(string reference, TicketRuling ruling) =>
        Set(Unless(TicketStatus.Rejected, reference) with { Status = TicketStatus.Rejected, Ruling = ruling });

    /// <summary>Checks every truck's trips, and returns the entries that the ledger needs to match the account.</summary>
    public (List<TicketEntry> Tickets, List<ChargeEntry> Charges) Finish()
    {
        var earlier = dayBefore.Trips();
        foreach (var trips in account.Trips())
        {
            var previous = earlier[trips.Key].LastOrDefault()?.Ticket;
            foreach (var entry in trips)
            {
                // A person's ruling stands, and a ticket that is held already keeps its first reason.
                if (entry.Ruling is not null || Doubt(entry.Ticket, previous) is not { } hold)
                {
                    previous = entry.Ticket;
                }
                else if (entry.Status == TicketStatus.Paid)
                {
                    Set(entry.HeldFor(hold));
                }
            }
        }

        var charges = DieselCharges.Changes(account, terms, pricer);
        account.Apply([], charges);
        return ([.. before.Select(old => account.Tickets[old.Key] with { Reversed = old.Value?.Paid() })], charges);
    }

    private Hold? Doubt(Ticket ticket, Ticket? previous) => TripChecks.Impossible(ticket, previous, terms.Between)
        ?? TripChecks.NotSeen(ticket, account.Tracks.GetValueOrDefault(ticket.Truck), terms);

    private Hold? CheckLoad(TicketEntry entry, TicketResolver resolver)
    {
        var (ticket, payload) = (entry.Ticket, entry.Fleet is null ? 0 : (decimal)terms.Fleets[entry.Fleet].Payload);
        return entry.Fleet is null ? new Hold(HoldReason.UnknownTruck, $"The truck {ticket.Truck} is in no fleet.")
            : !resolver.Takes(terms.Sites[ticket.Site], ticket.Material!)
                ? new Hold(HoldReason.WrongMaterial, $"The site {ticket.Site} does not take {ticket.Material}.")
            : ticket.Tonnes > payload * (1 + (decimal)terms.Day.Settings.OverloadTolerance)
                ? new Hold(HoldReason.Overweight, $"The load is {ticket.Tonnes:0.###} t, and the truck's payload is {payload:0.###} t.")
            : null;
    }

    private TicketEntry Unless(TicketStatus status, string reference) =>
        account.Tickets.GetValueOrDefault(reference) is not { } entry ? throw new BadInputException($"there is no ticket {reference}")
        : entry.Status != status ? entry
        : throw new BadInputException(
            status == TicketStatus.Paid ? $"the ticket {reference} is paid already" : $"the ticket {reference} is rejected already");

    private void Set(TicketEntry entry)
    {
        before.TryAdd(entry.Reference, account.Tickets.GetValueOrDefault(entry.Reference));
        account.Tickets[entry.Reference] = entry;
    }
}
