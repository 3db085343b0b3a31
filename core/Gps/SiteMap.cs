using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>The sites that have coordinates.</summary>
internal sealed class SiteMap(Scenario city)
{
    public IReadOnlyList<Site> Sites { get; } = [.. city.Sites.Where(site => site.Location is not null)];

    public static double MetresTo(Site site, GeoPoint point) => Fix.Metres(point, site.Location!.Value);

    public Site? Nearest(GeoPoint point) => Sites.MinBy(site => MetresTo(site, point));

    public Site? At(GeoPoint point) => Sites
        .Where(site => Math.Abs(site.Location!.Value.Latitude - point.Latitude) * Earth.MetresPerDegree <= city.Settings.Gps.SiteMetres
            && MetresTo(site, point) <= city.Settings.Gps.SiteMetres)
        .MinBy(site => MetresTo(site, point));
}
