using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Finds the value of one truck's best tour when bay and tonnage limits are replaced by prices. This is the Lagrangian subproblem, solved
/// as a longest path over sites and intervals.
/// </summary>
internal static class BestTour
{
    /// <param name="netValue">A drive's value, less the tonnage prices on its load.</param>
    public static double Value(ScenarioFacts facts, Fleet fleet, PricedBays bays, Func<Drive, double> netValue)
    {
        var (sites, horizon, depot) = (facts.Scenario.Sites, facts.Settings.Horizon(), facts.Sites[fleet.Depot]);
        var materials = facts.Scenario.Materials();

        // Dynamic programming labels: by site and interval, the best value of a partial tour that is ready to leave there.
        var labels = sites.ToDictionary(
            site => site.Id, site => Enumerable.Repeat(site == depot ? 0 : double.NegativeInfinity, horizon + 1).ToArray());
        var moves = (
            from origin in sites
            from destination in sites
            where (origin.Kind != SiteKind.Depot || origin == depot) && (destination.Kind != SiteKind.Depot || destination == depot)
            let road = facts.RoadBetween(origin.Id, destination.Id)
            where road is not null
            let value = Drives(origin, destination, road).Select(netValue).DefaultIfEmpty(double.NegativeInfinity).Max()
            where value > double.NegativeInfinity
            select (From: labels[origin.Id], To: labels[destination.Id], Bays: destination == depot ? null : bays.At(destination),
                Intervals: facts.Travel.WithoutTraffic(road.Value).Intervals, Value: value)).ToArray();

        var best = double.NegativeInfinity;
        for (var time = 0; time <= horizon; time++)
        {
            foreach (var atSite in labels.Values.Where(_ => time > 0 && !facts.PaperRules))
            {
                atSite[time] = Math.Max(atSite[time], atSite[time - 1]);
            }

            foreach (var move in moves)
            {
                var (arrival, value) = (time + move.Intervals, move.From[time] + move.Value);
                if (move.Bays is null && (facts.PaperRules || arrival <= horizon))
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
            var empty = new Drive(new Order("", fleet.Id, 0, origin.Id, destination.Id, default, default, null, 0), fleet, origin, destination, road, facts.Travel.WithoutTraffic(road!.Value));
            return empty.IsLoaded
                ? materials.Where(material => facts.Handles(origin, material) && facts.Handles(destination, material))
                    .Select(material => empty with { Order = empty.Order with { Material = material } })
                : LegRules.IsEmptyLeg(origin.Kind, destination.Kind) ? [empty] : [];
        }
    }
}
