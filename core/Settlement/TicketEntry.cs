using System.Text.Json;
using System.Text.Json.Serialization;

namespace CwPipeline.Core.Settlement;

internal enum TicketStatus
{
    Paid,
    Held,
    Rejected,
}

internal enum HoldReason
{
    Duplicate,
    UnknownTruck,
    WrongMaterial,
    Overweight,
    ImpossibleTrip,
    NotSeen,
}

/// <summary>Where a ticket stands. The ledger gets a new entry each time that this changes, and keeps the old one.</summary>
/// <param name="Reference">Names the ticket for good, which its own number cannot, since that may be a duplicate.</param>
/// <param name="Ticket">With its truck, sites and material as the scenario spells them.</param>
internal sealed record TicketEntry(string Reference, Ticket Ticket, TicketStatus Status)
{
    /// <summary>Null for a truck that is in no fleet, as is <see cref="Price"/>.</summary>
    public string? Fleet { get; init; }

    public string? Carrier { get; init; }

    /// <summary>What the ticket earns if it is paid.</summary>
    public TicketPrice? Price { get; init; }

    /// <summary>An earlier payment of this ticket that the entry takes back.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TicketPrice? Reversed { get; init; }

    /// <summary>Why it was held. This stays after a person has ruled on it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Hold? Hold { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TicketRuling? Ruling { get; init; }

    /// <summary>Where the orders had the truck load, for a ticket that does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? OrderedFrom { get; init; }

    /// <summary>What is odd about it, but is no reason to hold it.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public string? Origin() => Ticket.From ?? OrderedFrom;

    /// <summary>Whether the truck is taken to have made this trip. One that was overweight, say, was still driven.</summary>
    public bool IsTrip() => Status == TicketStatus.Paid || Hold?.Reason is HoldReason.Overweight or HoldReason.WrongMaterial;

    /// <summary>Null unless it is paid.</summary>
    public TicketPrice? Paid() => Status == TicketStatus.Paid ? Price : null;

    public decimal Subsidy() => Paid()?.Subsidy ?? 0;

    /// <summary>What this entry adds to a statement.</summary>
    public Amounts Change() => AmountsAt(Paid()) - AmountsAt(Reversed);

    public TicketEntry HeldFor(Hold hold) => this with { Status = TicketStatus.Held, Hold = hold };

    private Amounts AmountsAt(TicketPrice? price) =>
        price is null ? default : new(1, Ticket.Tonnes, price.Fees, price.Rebate, price.Subsidy - price.Rebate, 0, 0);
}

/// <summary>A ticket's rates, and what they come to. Sums of money are rounded to the cent.</summary>
/// <param name="MarketFee">Per tonne, like <paramref name="Fee"/>. Both are 0 away from a facility.</param>
/// <param name="BonusKm">The loaded kilometres that earn a bonus.</param>
/// <param name="Fees">What the carrier owes the facility.</param>
/// <param name="Rebate">The part of the subsidy that makes the fee up to the market fee. The rest is the bonus.</param>
internal sealed record TicketPrice(decimal MarketFee, decimal Fee, decimal BonusKm, decimal Fees, decimal Rebate, decimal Subsidy);

/// <param name="Detail">The evidence, as a sentence.</param>
internal sealed record Hold(HoldReason Reason, string Detail)
{
    /// <summary>The reason as files give it, such as <c>unknown-truck</c>.</summary>
    public string Code() => JsonNamingPolicy.KebabCaseLower.ConvertName($"{Reason}");
}

/// <summary>Who released or rejected a ticket, and why.</summary>
internal sealed record TicketRuling(string By, string Reason);
