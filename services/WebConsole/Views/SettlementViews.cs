using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;

namespace CwPipeline.WebConsole.Views;

/// <param name="Reference">What a ruling names it by.</param>
/// <param name="Worth">Its subsidy if it is paid. Null for a truck that is in no fleet.</param>
/// <param name="Reason">Why it was held, such as <c>overweight</c>.</param>
internal sealed record TicketView(
    string Reference, DateOnly Date, string Ticket, DateTimeOffset Time, string Truck, string? Fleet, string? Carrier, string? From, string Site,
    string? Material, decimal Tonnes, TicketStatus Status, decimal? Worth, string? Reason, string? Detail, TicketRuling? Ruling,
    IReadOnlyList<string> Remarks)
{
    public static TicketView Of(DateOnly date, TicketEntry entry) => new(
        entry.Reference, date, entry.Ticket.Number, entry.Ticket.Time, entry.Ticket.Truck, entry.Fleet, entry.Carrier, entry.Ticket.From,
        entry.Ticket.Site, entry.Ticket.Material, entry.Ticket.Tonnes, entry.Status, entry.Price?.Subsidy, entry.Hold?.Code(), entry.Hold?.Detail,
        entry.Ruling, entry.Remarks);
}

/// <param name="From">Null, like the last date, if nothing is booked in the open period.</param>
/// <param name="IsFinal">Whether all the dates are closed.</param>
/// <param name="HeldTickets">Of any date. Null for a carrier.</param>
internal sealed record StatementsView(
    DateOnly? From, DateOnly? Until, bool IsFinal, Amounts Total, IReadOnlyList<PartyTotal> Parties, int? HeldTickets);

/// <summary>A carrier gets only the dates.</summary>
/// <param name="Decision">Its number in the audit trail.</param>
internal sealed record PeriodView(int Number, DateOnly From, DateOnly Until, bool IsClosed, Amounts? Total, string? ClosedBy, long? Decision)
{
    public static PeriodView Of(PeriodSummary period, bool isForCarrier) => isForCarrier
        ? new(period.Number, period.From, period.Until, period.ClosedBy is not null, null, null, null)
        : new(period.Number, period.From, period.Until, period.ClosedBy is not null, period.Total, period.ClosedBy, period.Decision);
}

internal sealed record OutcomeView(DateOnly? From, DateOnly? Until, IReadOnlyList<DayOutcome> Days);
