using CwPipeline.Core.Gps;

namespace CwPipeline.Core.Settlement;

/// <summary>Whether a truck can have been where a ticket says, by its ticket before and by its trace.</summary>
internal static class TripChecks
{
    /// <summary>A truck may beat a road's usual time, but not by this factor.</summary>
    private const double TopSpeedFactor = 2;

    /// <summary>The way is through the site where the load was picked up, if the ticket names one.</summary>
    public static Hold? Impossible(Ticket ticket, Ticket? previous, RoadLookup roads)
    {
        if (previous is null)
        {
            return null;
        }

        var via = ticket.From ?? previous.Site;
        var (usual, taken) = (roads.Minutes(previous.Site, via) + roads.Minutes(via, ticket.Site), (ticket.Time - previous.Time).TotalMinutes);
        return taken < usual / TopSpeedFactor
            ? new Hold(
                HoldReason.ImpossibleTrip,
                $"Ticket {previous.Number} has the truck at {previous.Site} {taken:0} minutes earlier, and the drive takes {usual:0}.")
            : null;
    }

    public static Hold? NotSeen(Ticket ticket, SampledTrack? track, DayTerms terms) =>
        terms.Sites[ticket.Site].Location is { } place && track?.MetresAway(place, ticket.Time, terms.Day.Settings.Gps.SiteMetres) is { } metres
            ? new Hold(HoldReason.NotSeen, $"The trace shows the truck {metres / 1000:0.0} km away at that time.")
            : null;
}
