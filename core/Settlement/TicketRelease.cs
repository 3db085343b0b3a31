using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Settlement;

/// <summary>Pays a ticket on a person's word.</summary>
/// <param name="fleet">For a truck that is still in none.</param>
internal sealed class TicketRelease(TicketVersions versions, TicketRuling ruling, string? fleet, DateTimeOffset now)
{
    /// <inheritdoc cref="TicketEntry.IsOwnLoad"/>
    public bool IsOwnLoad { get; init; }

    /// <summary>Null for a truck that is still in none. It is looked up again, since the setup may have gained it.</summary>
    public string? FleetOf(TicketEntry entry, DayTerms terms) =>
        entry.Fleet ?? terms.Trucks.Find(entry.Ticket.Truck)?.Fleet ?? new NameIndex(terms.Fleets.Keys).Find(fleet ?? "");

    /// <summary>The entry as it would be paid. Null if it lacks something that a payment needs.</summary>
    public TicketEntry? AsPaid(TicketEntry entry, DayTerms terms)
    {
        if (entry.Ticket.Truck is "" || FleetOf(entry, terms) is not { } own
            || new TicketCalendar(terms.Day.Settings, now).IsFuture(entry.Ticket.Time))
        {
            return null;
        }

        var ticket = entry.Ticket with { Truck = terms.Trucks.Find(entry.Ticket.Truck)?.Name ?? entry.Ticket.Truck };
        return terms.Pricer.Price(ticket, own) is not { } price ? null : entry with
        {
            Ticket = ticket,
            Status = TicketStatus.Paid,
            Fleet = own,
            Carrier = entry.Fleet is null ? terms.Fleets[own].Carrier : entry.Carrier,
            Price = price,
            Ruling = ruling.Waives is null ? ruling : ruling with { Waives = [.. entry.Ruling?.Waives ?? [], .. ruling.Waives] },
            ReplacedBy = null,
            IsOwnLoad = IsOwnLoad,
        };
    }

    /// <summary>One ticket is never paid twice, so this version replaces the others. A newer correction still awaits its own ruling.</summary>
    public void Pay(FiledTicket filed, TicketEntry paid)
    {
        filed.Set(paid);
        foreach (var other in versions.Of(filed))
        {
            var awaitsRuling = other.Entry is { Status: TicketStatus.Held, Ruling: null } && other.Entry.Ticket.Has(HoldReason.Duplicate);
            if (other.Entry.Status != TicketStatus.Replaced && !(awaitsRuling && other.Arrival.CompareTo(filed.Arrival) > 0))
            {
                other.ReplaceWith(filed);
            }
        }
    }
}
