using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Geography;

/// <summary>The coordinate system that a latitude and longitude are given in.</summary>
public enum Datum
{
    /// <summary>WGS-84, which GPS receivers report. Every <see cref="GeoPoint"/> in a scenario uses it.</summary>
    Wgs84,

    /// <summary>GCJ-02, which maps of mainland China use. It is offset from WGS-84 by a few hundred metres.</summary>
    Gcj02,
}

/// <summary>Converts between WGS-84 and GCJ-02 coordinates. It uses the common formula, since no official one is published.</summary>
public static class Gcj02
{
    // The Krasovsky ellipsoid.
    private const double SemiMajorAxis = 6_378_245;
    private const double EccentricitySquared = 0.00669342162296594323;

    /// <summary>Converts to GCJ-02. A point outside China's bounding box is returned unchanged.</summary>
    public static GeoPoint FromWgs84(GeoPoint point)
    {
        if (point is not { Latitude: > 0.8293 and < 55.8271, Longitude: > 72.004 and < 137.8347 })
        {
            return point;
        }

        var (x, y) = (point.Longitude - 105, point.Latitude - 35);
        var sharedTerms = Wave(20, 6 * x) + Wave(20, 2 * x);
        var north = -100 + 2 * x + 3 * y + 0.2 * y * y + 0.1 * x * y + 0.2 * Math.Sqrt(Math.Abs(x))
            + sharedTerms + Wave(20, y) + Wave(40, y / 3) + Wave(160, y / 12) + Wave(320, y / 30);
        var east = 300 + x + 2 * y + 0.1 * x * x + 0.1 * x * y + 0.1 * Math.Sqrt(Math.Abs(x))
            + sharedTerms + Wave(20, x) + Wave(40, x / 3) + Wave(150, x / 12) + Wave(300, x / 30);

        // Metres become degrees by the radii of the meridian and of the parallel.
        var (sin, cos) = double.SinCosPi(point.Latitude / 180);
        var radiusFactor = Math.Sqrt(1 - EccentricitySquared * sin * sin);
        return new GeoPoint(
            point.Latitude + double.RadiansToDegrees(north * Math.Pow(radiusFactor, 3) / (SemiMajorAxis * (1 - EccentricitySquared))),
            point.Longitude + double.RadiansToDegrees(east * radiusFactor / (SemiMajorAxis * cos)));

        static double Wave(double metres, double halfTurns) => 2 * metres * double.SinPi(halfTurns) / 3;
    }

    /// <summary>
    /// Inverts <see cref="FromWgs84"/> by fixed-point iteration. Each round gains two digits, and the three rounds are accurate to a
    /// centimetre.
    /// </summary>
    public static GeoPoint ToWgs84(GeoPoint point)
    {
        var guess = point;
        for (var round = 0; round < 3; round++)
        {
            var image = FromWgs84(guess);
            guess = new GeoPoint(guess.Latitude + point.Latitude - image.Latitude, guess.Longitude + point.Longitude - image.Longitude);
        }

        return guess;
    }
}
