using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>The sites that have coordinates. They are in order of kind and id, so that the order of their rows decides no tie.</summary>
internal sealed class SiteMap(Scenario city)
{
    private List<(Site, Site)>? sharedPlaces;

    public IReadOnlyList<Site> Sites { get; } =
        [.. city.Sites.Where(site => site.Location is not null).OrderBy(site => site.Kind).ThenBy(site => site.Id, StringComparer.Ordinal)];

    public static double MetresTo(Site site, GeoPoint point) => Fix.Metres(point, site.Location!.Value);

    public Site? Nearest(GeoPoint point) => Sites.MinBy(site => MetresTo(site, point));

    /// <summary>The pairs of sites for loading or unloading that are too near for a stop's position to tell them apart.</summary>
    public IEnumerable<(Site First, Site Second)> SharedPlaces() => sharedPlaces ??=
    [
        .. from first in Sites.Index()
           from second in Sites.Skip(first.Index + 1)
           where first.Item.Kind is not (SiteKind.Depot or SiteKind.Charger) && second.Kind is not (SiteKind.Depot or SiteKind.Charger)
           where MetresTo(second, first.Item.Location!.Value) <= city.Settings.Gps.StopMetres
           select (first.Item, second),
    ];

    /// <summary>The production site and the site for drops that share this site's place, if there are both.</summary>
    public (Site Pickup, Site Drop)? PickupAndDropAt(Site site) => SharedPlaces()
        .Where(pair => pair.First.Id == site.Id || pair.Second.Id == site.Id)
        .Where(pair => pair is { First.Kind: SiteKind.Production, Second.Kind: not SiteKind.Production })
        .Cast<(Site, Site)?>().FirstOrDefault();

    /// <summary>A charger that is too near this site for a stop's position to tell them apart.</summary>
    public Site? ChargerBeside(Site site) =>
        Sites.FirstOrDefault(other => other.Kind == SiteKind.Charger && MetresTo(other, site.Location!.Value) <= 2 * city.Settings.Gps.StopMetres);

    /// <summary>The nearest site within reach. A charger often stands in another site's yard, so it must be clearly the nearer.</summary>
    public Site? At(GeoPoint point) => Sites
        .Where(site => Math.Abs(site.Location!.Value.Latitude - point.Latitude) * Earth.MetresPerDegree <= city.Settings.Gps.SiteMetres
            && MetresTo(site, point) <= city.Settings.Gps.SiteMetres)
        .MinBy(site => MetresTo(site, point) + (site.Kind == SiteKind.Charger ? city.Settings.Gps.StopMetres : 0));
}
