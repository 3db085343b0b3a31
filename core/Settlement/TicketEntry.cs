using System.Text.Json.Serialization;

namespace CwPipeline.Core.Settlement;

internal enum TicketStatus
{
    Paid,

    /// <summary>It awaits a ruling, or better evidence.</summary>
    Held,
    Rejected,

    /// <summary>By the weighbridge.</summary>
    Cancelled,

    /// <summary>Another version of the same ticket counts instead.</summary>
    Replaced,
}

/// <summary>Where a ticket stands. The ledger gets a new entry each time that this changes, and keeps the old one.</summary>
/// <param name="Reference">Names the ticket for good, which its own number cannot, since that may be a duplicate.</param>
/// <param name="Ticket">With its truck, sites and material as the scenario spells them.</param>
internal sealed record TicketEntry(string Reference, Ticket Ticket, TicketStatus Status)
{
    /// <summary>Null for a truck that is in no fleet.</summary>
    public string? Fleet { get; init; }

    public string? Carrier { get; init; }

    /// <summary>What the ticket earns if it is paid. Null if it lacks a fleet, a site, a time or a weight.</summary>
    public TicketPrice? Price { get; init; }

    /// <summary>An earlier payment of this ticket that the entry takes back.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TicketPrice? Reversed { get; init; }

    /// <summary>Why it was held. This stays after a person has ruled on it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Hold? Hold { get; init; }

    /// <summary>The further rules that it breaks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Hold>? OtherHolds { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TicketRuling? Ruling { get; init; }

    /// <summary>Whether a person has said that it is no version of a ticket on another date, however alike the two are.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsOwnLoad { get; init; }

    /// <summary>The reference of the version that counts instead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ReplacedBy { get; init; }

    /// <summary>Where the orders had the truck load, for a ticket that does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? OrderedFrom { get; init; }

    /// <summary>What is odd about it, but is no reason to hold it.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public string? Origin() => Ticket.From ?? OrderedFrom;

    /// <summary>Whether the truck is taken to have made this trip. One that was overweight, say, was still driven.</summary>
    public bool IsTrip() => Status switch
    {
        TicketStatus.Paid => true,
        TicketStatus.Held or TicketStatus.Rejected => Hold is not null && Holds().All(hold =>
            hold.Reason is HoldReason.Overweight or HoldReason.WrongMaterial || (hold.Reason, Status) is (HoldReason.OverDemand, TicketStatus.Held)),
        _ => false,
    };

    /// <summary>Whether the evidence still decides its status, and not a person or the weighbridge.</summary>
    public bool IsOpen() => Status is TicketStatus.Paid or TicketStatus.Held && Ruling is null or { Waives: not null };

    public IEnumerable<Hold> Holds() => Hold is null ? [] : [Hold, .. OtherHolds ?? []];

    /// <summary>Why it is or was stopped, as sentences.</summary>
    public IEnumerable<string> Explanations() => ReplacedBy is null ? Holds().Select(hold => hold.Detail) : [$"It is replaced by {ReplacedBy}."];

    /// <summary>As a carrier or facility may see it. The evidence of too many tonnes holds the city's demand and other carriers' loads.</summary>
    public TicketEntry ForOutsiders() => Holds().All(hold => hold.Reason != HoldReason.OverDemand) ? this : this with
    {
        Hold = Hold!.ForOutsiders(),
        OtherHolds = OtherHolds?.Select(hold => hold.ForOutsiders()).ToList(),
    };

    /// <summary>Null unless it is paid.</summary>
    public TicketPrice? Paid() => Status == TicketStatus.Paid ? Price : null;

    public decimal Subsidy() => Paid()?.Subsidy ?? 0;

    /// <summary>What this entry adds to a statement.</summary>
    public Amounts Change() => AmountsAt(Paid()) - AmountsAt(Reversed);

    /// <summary>Paid if there is no hold, and otherwise stopped for the first.</summary>
    public TicketEntry Judged(params IReadOnlyList<Hold> holds) => this with
    {
        Status = holds is [] ? TicketStatus.Paid : holds[0].Reason == HoldReason.Cancelled ? TicketStatus.Cancelled : TicketStatus.Held,
        Hold = holds is [] ? null : holds[0],
        OtherHolds = holds.Count > 1 ? [.. holds.Skip(1)] : null,
    };

    private Amounts AmountsAt(TicketPrice? price) =>
        price is null ? default : new(1, Ticket.Tonnes, price.Fees, price.Rebate, price.Subsidy - price.Rebate, 0, 0);
}

/// <summary>A ticket's rates, and what they come to. Sums of money are rounded to the cent.</summary>
/// <param name="MarketFee">Per tonne, like <paramref name="Fee"/>. Both are 0 away from a facility.</param>
/// <param name="BonusKm">The loaded kilometres that earn a bonus.</param>
/// <param name="Fees">What the carrier owes the facility: the market fee on the tonnes, less the rebate.</param>
/// <param name="Rebate">The part of the subsidy that makes the fee up to the market fee. The rest is the bonus.</param>
internal sealed record TicketPrice(decimal MarketFee, decimal Fee, decimal BonusKm, decimal Fees, decimal Rebate, decimal Subsidy);

/// <summary>Who released or rejected a ticket, and why.</summary>
internal sealed record TicketRuling(string By, string Reason)
{
    /// <summary>The only reasons that a release of many tickets at once sets aside. Null if the person saw this ticket, and it stands.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<HoldReason>? Waives { get; init; }

    /// <summary>Whether it rejects a ticket that had been released.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool UndoesRelease { get; init; }
}
