using CwPipeline.Domain.Scenarios;

namespace CwPipeline.NetworkBuilder;

internal static class RoadFinder
{
    private const double EarthRadiusKm = 6371.0088;

    /// <summary>The scenario's own roads, or else an estimate from its coordinates.</summary>
    public static RoadTable Find(Scenario scenario) => scenario.Roads ?? new RoadTable(
        RoadSource.Coordinates,
        [
            .. from origin in scenario.Sites
               from destination in scenario.Sites
               where origin.Id != destination.Id
               let km = GreatCircleKm(origin.Location!.Value, destination.Location!.Value) * scenario.Settings.DetourFactor
               select new Road(origin.Id, destination.Id, Math.Round(km, 2)),
        ]);

    /// <summary>The haversine formula.</summary>
    private static double GreatCircleKm(GeoPoint a, GeoPoint b)
    {
        var haversine = Haversine(b.Latitude - a.Latitude)
            + double.CosPi(a.Latitude / 180) * double.CosPi(b.Latitude / 180) * Haversine(b.Longitude - a.Longitude);
        return 2 * EarthRadiusKm * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));

        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
    }
}
