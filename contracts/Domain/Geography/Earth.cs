using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Geography;

/// <summary>Distances on a spherical Earth.</summary>
public static class Earth
{
    public const double RadiusKm = 6371.0088;

    /// <summary>The length of one degree of latitude.</summary>
    public const double MetresPerDegree = RadiusKm * 1000 * Math.PI / 180;

    /// <summary>The great-circle distance, by the haversine formula.</summary>
    public static double Km(GeoPoint a, GeoPoint b)
    {
        var haversine = Haversine(b.Latitude - a.Latitude)
            + double.CosPi(a.Latitude / 180) * double.CosPi(b.Latitude / 180) * Haversine(b.Longitude - a.Longitude);
        return 2 * RadiusKm * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));

        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
    }
}
