using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;

namespace CwPipeline.WebConsole.Views;

/// <param name="Reference">What a ruling names it by.</param>
/// <param name="Time">Null if the ticket has none.</param>
/// <param name="Worth">Its subsidy if it is paid. Null if it cannot be priced.</param>
/// <param name="Reason">Why it was held, such as <c>overweight</c>.</param>
/// <param name="OtherHolds">The further rules that it breaks.</param>
/// <param name="ReplacedBy">The version of it that counts instead.</param>
internal sealed record TicketView(
    string Reference, DateOnly Date, string Ticket, DateTimeOffset? Time, string Truck, string? Fleet, string? Carrier, string? From, string Site,
    string? Material, decimal Tonnes, TicketStatus Status, decimal? Worth, string? Reason, string? Detail, IReadOnlyList<HoldView> OtherHolds,
    RulerView? Ruling, string? ReplacedBy, IReadOnlyList<string> Remarks)
{
    public static TicketView Of(DateOnly date, TicketEntry entry) => new(
        entry.Reference, date, entry.Ticket.Number, entry.Ticket.KnownTime(), entry.Ticket.Truck, entry.Fleet, entry.Carrier, entry.Ticket.From,
        entry.Ticket.Site, entry.Ticket.Material, entry.Ticket.Tonnes, entry.Status, entry.Price?.Subsidy, entry.Hold?.Code(), entry.Hold?.Detail,
        [.. entry.Holds().Skip(1).Select(hold => new HoldView(hold.Code(), hold.Detail))],
        entry.Ruling is { } ruling ? new RulerView(ruling.By, ruling.Reason) : null, entry.ReplacedBy, entry.Remarks);
}

internal sealed record HoldView(string Reason, string Detail);

internal sealed record RulerView(string By, string Reason);

internal sealed record HeldCount(string Reason, int Count);

/// <param name="From">Null, like the last date, if nothing is booked in the open period.</param>
/// <param name="IsFinal">Whether all the dates are closed.</param>
/// <param name="Period">Set if the dates are exactly a closed period's.</param>
/// <param name="HeldTickets">Of any date. Null for a carrier.</param>
/// <param name="Today">In the city. A period must end before it.</param>
internal sealed record StatementsView(
    DateOnly? From, DateOnly? Until, bool IsFinal, int? Period, Amounts Total, IReadOnlyList<PartyView> Parties, int? HeldTickets, DateOnly Today);

/// <summary>One party's totals, and the cash between it and the city. A sum of cash is negative if the party owes it.</summary>
/// <param name="DueOn">Null unless the dates are a closed period's, like what is outstanding.</param>
internal sealed record PartyView(
    Party Party, Amounts Amounts, decimal FromCity, DateOnly? DueOn, decimal? Outstanding, IReadOnlyList<PaymentView> Payments)
{
    public static PartyView Of(PartyTotal total, Balance? balance = null) => new(
        total.Party, total.Amounts, total.FromCity(), balance?.DueOn, balance?.Outstanding, [.. (balance?.Payments ?? []).Select(PaymentView.Of)]);
}

/// <param name="Amount">Above 0, whoever paid.</param>
internal sealed record PaymentView(int Number, decimal Amount, DateOnly PaidOn, string Reference)
{
    public static PaymentView Of(Payment payment) => new(payment.Number, Math.Abs(payment.FromCity), payment.PaidOn, payment.Reference);
}

/// <summary>A carrier gets only the dates, and whether its own statement is unpaid.</summary>
/// <param name="Decision">Its number in the audit trail.</param>
/// <param name="Unpaid">How many of its statements have cash outstanding.</param>
internal sealed record PeriodView(
    int Number, DateOnly From, DateOnly Until, bool IsClosed, Amounts? Total, string? ClosedBy, long? Decision, int Unpaid)
{
    public static PeriodView Of(PeriodSummary period, int unpaid, bool isForCarrier) => isForCarrier
        ? new(period.Number, period.From, period.Until, period.ClosedBy is not null, null, null, null, unpaid)
        : new(period.Number, period.From, period.Until, period.ClosedBy is not null, period.Total, period.ClosedBy, period.Decision, unpaid);
}

/// <param name="Dates">How many service dates get other terms.</param>
/// <param name="Late">Whether any of it goes into the open period, since its own is closed.</param>
internal sealed record RepricingView(int Dates, int Tickets, decimal SubsidyChange, IReadOnlyList<PartyView> Parties, bool Late, bool IsRecorded);

internal sealed record OutcomeView(DateOnly? From, DateOnly? Until, IReadOnlyList<DayOutcome> Days);
