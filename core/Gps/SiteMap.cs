using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>The sites that have coordinates.</summary>
internal sealed class SiteMap(Scenario city)
{
    public IReadOnlyList<Site> Sites { get; } = [.. city.Sites.Where(site => site.Location is not null)];

    public static double MetresTo(Site site, GeoPoint point) => Fix.Metres(point, site.Location!.Value);

    public Site? Nearest(GeoPoint point) => Sites.MinBy(site => MetresTo(site, point));

    /// <summary>A charger that is too near this site for a stop's position to tell them apart.</summary>
    public Site? ChargerBeside(Site site) =>
        Sites.FirstOrDefault(other => other.Kind == SiteKind.Charger && MetresTo(other, site.Location!.Value) <= 2 * city.Settings.Gps.StopMetres);

    /// <summary>The nearest site within reach. A charger often stands in another site's yard, so it must be clearly the nearer.</summary>
    public Site? At(GeoPoint point) => Sites
        .Where(site => Math.Abs(site.Location!.Value.Latitude - point.Latitude) * Earth.MetresPerDegree <= city.Settings.Gps.SiteMetres
            && MetresTo(site, point) <= city.Settings.Gps.SiteMetres)
        .MinBy(site => MetresTo(site, point) + (site.Kind == SiteKind.Charger ? city.Settings.Gps.StopMetres : 0));
}
