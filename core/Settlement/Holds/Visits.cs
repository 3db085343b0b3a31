namespace CwPipeline.Core.Settlement.Holds;

/// <summary>Trucks' visits to sites. Two tickets of one visit are twins.</summary>
internal sealed class Visits
{
    /// <summary>No truck is weighed twice at one site for different loads within this time.</summary>
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(5);

    /// <summary>Twins are not kept, so a list holds at most one ticket for each window of the day.</summary>
    private readonly Dictionary<(string Truck, string Site), List<Ticket>> visits = [];

    public static bool AreTwins(Ticket one, Ticket other) => one.Site == other.Site && (one.Time - other.Time).Duration() <= Window;

    public Ticket? TwinOf(Ticket ticket) => visits.GetValueOrDefault((ticket.Truck, ticket.Site))?.Find(other => AreTwins(ticket, other));

    /// <returns>The ticket that its visit already has, if any.</returns>
    public Ticket? Enter(Ticket ticket)
    {
        var twin = TwinOf(ticket);
        if (twin is null && !visits.TryAdd((ticket.Truck, ticket.Site), [ticket]))
        {
            visits[(ticket.Truck, ticket.Site)].Add(ticket);
        }

        return twin;
    }
}
