using CwPipeline.Core.Gps;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>Files tickets under service dates, and finds those whose time cannot be right.</summary>
internal sealed class TicketCalendar(Settings settings, DateTimeOffset now)
{
    /// <summary>A scale that loses its clock starts again from a year such as 2000.</summary>
    private const int MaxAgeYears = 10;

    /// <summary>How far a weighbridge's clock may run ahead of ours.</summary>
    private static readonly TimeSpan ClockError = TimeSpan.FromMinutes(5);

    public DateOnly Today { get; } = Survey.DateOf(now, settings);

    public bool IsFuture(DateTimeOffset time) => time > now + ClockError;

    public bool IsPlausible(DateOnly date) => date <= Today && date >= Today.AddYears(-MaxAgeYears);

    /// <returns>Each ticket with its date, and the date that stands in for one that is missing or implausible: the latest, or else today.</returns>
    public (List<(DateOnly Date, Ticket Ticket)> Tickets, DateOnly StandIn) File(List<Ticket> tickets)
    {
        var dates = tickets.ConvertAll(ticket => ticket.Time == default ? (DateOnly?)null : Survey.DateOf(ticket.Time, settings));
        var standIn = dates.OfType<DateOnly>().Where(IsPlausible).DefaultIfEmpty(Today).Max();
        return ([.. tickets.Zip(dates, (ticket, date) => date is { } own ? (own, Checked(ticket)) : (standIn, Undated(ticket)))], standIn);

        Ticket Undated(Ticket ticket) => ticket with { Time = settings.ShiftStartOn(standIn) };
    }

    private Ticket Checked(Ticket ticket) =>
        IsFuture(ticket.Time) ? ticket.WithFlaw(HoldReason.BadTime, $"Its time, {ticket.Time:yyyy-MM-dd HH:mm}, lay in the future when it came.")
        : ticket.Time < now.AddYears(-MaxAgeYears)
            ? ticket.WithFlaw(HoldReason.BadTime, $"Its time, {ticket.Time:yyyy-MM-dd HH:mm}, is over {MaxAgeYears} years ago.")
        : ticket;
}
