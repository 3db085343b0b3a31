using System.Runtime.CompilerServices;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>The road between any two sites. Real trucks also drive between pairs that no plan uses, and so that a table may lack.</summary>
internal sealed class RoadLookup(Scenario day, RoadTable table)
{
    /// <summary>The dates of a month share one table, which is too large to index for each.</summary>
    private static readonly ConditionalWeakTable<RoadTable, Dictionary<(string, string), Road>> Indexes = [];

    private readonly Dictionary<(string, string), Road?> unlisted = [];

    private Dictionary<(string, string), Road> Listed =>
        field ??= Indexes.GetValue(table, roads => roads.Roads.ToDictionary(road => (road.From, road.To)));

    /// <summary>The listed road, or else the shortest through one other site, or else an estimate. Null if nothing is known.</summary>
    public Road? this[string from, string to] =>
        from == to ? new Road(from, to, 0)
        : Listed.TryGetValue((from, to), out var road) ? road
        : unlisted.TryGetValue((from, to), out var known) ? known
        : unlisted[(from, to)] = Detour(from, to) ?? Estimate(from, to);

    public double Minutes(string from, string to) => this[from, to] is { } road ? Minutes(road) : 0;

    private double Minutes(Road road) => road.Minutes ?? 60 * road.Km / day.Settings.SpeedKmh;

    private Road? Detour(string from, string to) => day.Sites
        .Select(via => Listed.TryGetValue((from, via.Id), out var first) && Listed.TryGetValue((via.Id, to), out var second)
            ? new Road(from, to, Math.Round(first.Km + second.Km, 3), Minutes(first) + Minutes(second))
            : (Road?)null)
        .Where(road => road is not null).MinBy(road => road!.Value.Km);

    private Road? Estimate(string from, string to) =>
        Located(from) is { } start && Located(to) is { } end ? OfflineRoads.Estimate(start, end, day.Settings) : null;

    private Site? Located(string id) => day.Sites.FirstOrDefault(site => site.Id == id && site.Location is not null);
}
