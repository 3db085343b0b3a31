using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks;

/// <summary>The roads that follow from a scenario alone, with no routing service and no stored GPS times.</summary>
internal static class OfflineRoads
{
    /// <summary>The scenario's own distances, or else estimates from its coordinates.</summary>
    public static RoadTable Of(Scenario scenario) =>
        scenario.Roads ?? new RoadTable(RoadSource.Coordinates, [.. Pairs(scenario).Select(pair => Estimate(pair.From, pair.To, scenario.Settings))]);

    /// <summary>Adds the roads of the sites that the table was not made for.</summary>
    public static RoadTable WithNewSites(RoadTable roads, Scenario madeFor, Scenario day, RoadTable? latest)
    {
        var added = day.Sites.Select(site => site.Id).Except(madeFor.Sites.Select(site => site.Id)).ToHashSet();
        return added.Count == 0 || latest is null || ReferenceEquals(latest, roads) ? roads : roads with
        {
            Roads = [.. roads.Roads.UnionBy(
                latest.Roads.Where(road => added.Contains(road.From) || added.Contains(road.To)), road => (road.From, road.To))],
        };
    }

    public static IEnumerable<(Site From, Site To)> Pairs(Scenario scenario) =>
        scenario.Sites.SelectMany(from => scenario.Sites.Where(to => to.Id != from.Id).Select(to => (from, to)));

    public static Road Estimate(Site from, Site to, Settings settings) =>
        new(from.Id, to.Id, Math.Round(Earth.Km(from.Location!.Value, to.Location!.Value) * settings.DetourFactor, 2));
}
