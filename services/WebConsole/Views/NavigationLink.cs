using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using static System.FormattableString;

namespace CwPipeline.WebConsole.Views;

/// <summary>An address that opens a phone's map with directions to a site.</summary>
internal static class NavigationLink
{
    /// <param name="map">amap, google, or null to choose by where the city is.</param>
    /// <returns>Null if the site has no coordinates.</returns>
    public static string? To(Site site, string timeZone, string? map)
    {
        if (site.Location is not { } point)
        {
            return null;
        }

        // GCJ-02's bounding box also covers China's neighbours, so the time zone must agree.
        var shifted = Gcj02.FromWgs84(point);
        var isInChina = shifted != point && timeZone is "Asia/Shanghai" or "Asia/Urumqi" or "Asia/Chongqing" or "Asia/Harbin" or "PRC";

        // Every street map of mainland China is drawn in GCJ-02, Google's too. A WGS-84 point would be some hundred metres off.
        var (latitude, longitude) = isInChina ? shifted : point;
        var name = Uri.EscapeDataString((site.Name ?? site.Id).Replace(',', ' '));
        return (map ?? (isInChina ? "amap" : "google")) == "amap"
            ? Invariant($"https://uri.amap.com/navigation?to={longitude:F6},{latitude:F6},{name}&mode=car&coordinate=gaode&callnative=1")
            : Invariant($"https://www.google.com/maps/dir/?api=1&destination={latitude:F6}%2C{longitude:F6}&travelmode=driving");
    }
}
