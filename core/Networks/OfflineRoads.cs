using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks;

/// <summary>The roads that follow from a scenario alone, with no routing service and no stored GPS times.</summary>
internal static class OfflineRoads
{
    /// <summary>The scenario's own distances, or else estimates from its coordinates.</summary>
    public static RoadTable Of(Scenario scenario) =>
        scenario.Roads ?? new RoadTable(RoadSource.Coordinates, [.. Pairs(scenario).Select(pair => Estimate(pair.From, pair.To, scenario.Settings))]);

    public static IEnumerable<(Site From, Site To)> Pairs(Scenario scenario) =>
        scenario.Sites.SelectMany(from => scenario.Sites.Where(to => to.Id != from.Id).Select(to => (from, to)));

    public static Road Estimate(Site from, Site to, Settings settings) =>
        new(from.Id, to.Id, Math.Round(Earth.Km(from.Location!.Value, to.Location!.Value) * settings.DetourFactor, 2));
}
