using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>The most that one truck can make of the shift if it has the city to itself.</summary>
internal static class BestTour
{
    /// <param name="net">A drive's value after the prices on its load.</param>
    public static double Value(Rulebook book, Fleet fleet, PricedBays bays, Func<Drive, double> net)
    {
        var (sites, horizon, depot) = (book.Scenario.Sites, book.Settings.Horizon(), book.Sites[fleet.Depot]);
        var materials = book.Scenario.Materials();

        // The best value with which a truck can be free to leave each site at each time.
        var free = sites.ToDictionary(site => site.Id, site => Enumerable.Repeat(site == depot ? 0 : double.NegativeInfinity, horizon + 1).ToArray());
        var moves = (
            from origin in sites
            from destination in sites
            where (origin.Kind != SiteKind.Depot || origin == depot) && (destination.Kind != SiteKind.Depot || destination == depot)
            let road = book.RoadBetween(origin.Id, destination.Id)
            where road is not null
            let value = Drives(origin, destination, road).Select(net).DefaultIfEmpty(double.NegativeInfinity).Max()
            where value > double.NegativeInfinity
            select (From: free[origin.Id], To: free[destination.Id], Bays: destination == depot ? null : bays.At(destination),
                Intervals: book.DrivingIntervals(road.Value), Value: value)).ToArray();

        var best = double.NegativeInfinity;
        for (var time = 0; time <= horizon; time++)
        {
            foreach (var atSite in free.Values.Where(_ => time > 0 && !book.PaperRules))
            {
                atSite[time] = Math.Max(atSite[time], atSite[time - 1]);
            }

            foreach (var move in moves)
            {
                var (arrival, value) = (time + move.Intervals, move.From[time] + move.Value);
                if (move.Bays is null && (book.PaperRules || arrival <= horizon))
                {
                    best = Math.Max(best, value);
                }
                else if (move.Bays is not null && arrival < horizon)
                {
                    move.To[arrival + 1] = Math.Max(move.To[arrival + 1], value - move.Bays[arrival]);
                }
            }
        }

        return best;

        IEnumerable<Drive> Drives(Site origin, Site destination, Road? road)
        {
            var empty = new Drive(new Order("", fleet.Id, 0, origin.Id, destination.Id, default, default, null, 0), fleet, origin, destination, road);
            return empty.IsLoaded
                ? materials.Where(material => book.Handles(origin, material) && book.Handles(destination, material))
                    .Select(material => empty with { Order = empty.Order with { Material = material } })
                : LegRules.IsEmptyLeg(origin.Kind, destination.Kind) ? [empty] : [];
        }
    }
}
