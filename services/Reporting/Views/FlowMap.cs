using CwPipeline.Core.Verification;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting.Views;

/// <summary>The paper's Figure 8: the waste and the trucks that move between each pair of sites.</summary>
/// <param name="IsSchematic">Set if some site has no coordinates. All are then placed by their road distances.</param>
internal sealed record FlowMap(bool IsSchematic, IReadOnlyList<MapSite> Sites, IReadOnlyList<Flow> Flows)
{
    public static FlowMap Of(CheckedDay day)
    {
        var (sites, powers) = (day.Scenario.Sites, day.Scenario.Fleets.ToDictionary(fleet => fleet.Id, fleet => fleet.Power));
        var isSchematic = sites.Any(site => site.Location is null);
        var points = isSchematic
            ? SchematicLayout.Of(sites, day.Roads)
            : [.. sites.Select(site => (X: site.Location!.Value.Longitude, Y: site.Location.Value.Latitude))];
        return new FlowMap(
            isSchematic,
            [.. sites.Zip(points, (site, point) => new MapSite(site.Id, site.Name, site.Kind, Math.Round(point.X, 6), Math.Round(point.Y, 6)))],
            [
                .. day.Dispatch.Plan.Orders.GroupBy(order => (order.From, order.To)).Select(pair => new Flow(
                    pair.Key.From, pair.Key.To, Math.Round(pair.Sum(order => order.Tonnes), 3),
                    pair.Count(order => powers[order.Fleet] == Power.Diesel), pair.Count(order => powers[order.Fleet] == Power.Electric))),
            ]);
    }
}

/// <param name="X">The longitude, unless the map is schematic.</param>
/// <param name="Y">The latitude, unless the map is schematic.</param>
internal sealed record MapSite(string Id, string? Name, SiteKind Kind, double X, double Y);

/// <param name="DieselTrips">Counts both loaded and empty trips.</param>
internal sealed record Flow(string From, string To, double Tonnes, int DieselTrips, int ElectricTrips);
