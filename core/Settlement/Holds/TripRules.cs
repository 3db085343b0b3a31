namespace CwPipeline.Core.Settlement.Holds;

/// <summary>Whether a truck can have been where a ticket says, by its other tickets and by its trace.</summary>
internal static class TripRules
{
    /// <summary>A truck may beat a road's usual time, but not by this factor.</summary>
    private const double TopSpeedFactor = 2;

    public static string? Duplicate(TicketEntry entry, DayEvidence day) => day.TwinOf(entry) is { } twin
        ? $"Ticket {twin.Number} has the same truck at the same site at {twin.Time:HH:mm}."
        : null;

    public static string? ImpossibleTrip(TicketEntry entry, DayEvidence day) =>
        day.LastTrip(entry.Ticket.Truck) is { } last ? TooSoon(entry.Ticket, last, day) : null;

    public static string? NotSeen(TicketEntry entry, DayEvidence day) => NotSeen(entry.Ticket, day);

    public static string? TooSoon(Ticket ticket, Ticket previous, DayEvidence day)
    {
        var (usual, taken) = (day.MinutesBetween(previous.Site, ticket.From, ticket.Site), (ticket.Time - previous.Time).TotalMinutes);
        return taken < usual / TopSpeedFactor
            ? $"Ticket {previous.Number} has the truck at {previous.Site} {taken:0} minutes earlier, and the drive takes {usual:0}."
            : null;
    }

    public static string? NotSeen(Ticket ticket, DayEvidence day) => day.Terms.Sites[ticket.Site].Location is { } place
        && day.TrackOf(ticket.Truck)?.MetresAway(place, ticket.Time, day.Terms.Day.Settings.Gps.SiteMetres) is { } metres
            ? $"The trace shows the truck {metres / 1000:0.0} km away at that time."
            : null;
}
