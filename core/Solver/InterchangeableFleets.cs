using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Solver;

/// <summary>
/// Finds fleets of different carriers that can do each other's work at the same cost. Profit does not say which of them gets a tour, so
/// <see cref="FairShares"/> does. The least difference in their fees would give one of them all of it, so fee design sets them alike.
/// </summary>
internal static class InterchangeableFleets
{
    /// <summary>None if most production sites are under contract, since those then decide the shares.</summary>
    public static List<Fleet[]> Of(Scenario city)
    {
        var producers = city.Sites.Where(site => site.Kind == SiteKind.Production).ToList();
        return 2 * producers.Count(site => site.Carrier is not null) > producers.Count ? [] :
        [
            .. city.Fleets
                .GroupBy(fleet => (fleet with { Id = "", Trucks = 0, Carrier = null, Carries = Array.Empty<string>() },
                    string.Join('\n', fleet.Carries.Order())))
                .Where(alike => alike.DistinctBy(fleet => fleet.Carrier).Count() > 1).Select(alike => alike.ToArray()),
        ];
    }
}
