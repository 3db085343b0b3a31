using System.Globalization;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Tests.Gps;

/// <summary>A trace written by hand: a fix every 20 seconds from 08:00, between the small sample's sites.</summary>
internal sealed class Drive(string truck = "diesel-01")
{
    public static readonly GeoPoint Depot = new(30.576068, 104.276259);
    public static readonly GeoPoint P1 = new(30.551351, 104.231934);
    public static readonly GeoPoint S1 = new(30.620873, 104.293777);
    public static readonly GeoPoint S2 = new(30.570019, 104.245115);
    public static readonly GeoPoint D1 = new(30.583915, 104.214959);
    public static readonly GeoPoint Meadow = new(30.64, 104.26);

    private DateTimeOffset time = new(2026, 3, 2, 8, 0, 0, TimeSpan.FromHours(8));
    private GeoPoint place = Depot;

    public List<(DateTimeOffset Time, GeoPoint Point)> Fixes { get; } = [];

    public IEnumerable<string> Rows =>
        Fixes.Select(fix => string.Create(CultureInfo.InvariantCulture, $"{truck},{fix.Time:O},{fix.Point.Latitude:F6},{fix.Point.Longitude:F6}"));

    public Drive To(GeoPoint target, int minutes, int stay = 10)
    {
        for (var step = 1; step <= 3 * (minutes + stay); step++)
        {
            var share = Math.Min(1, step / (3.0 * minutes));
            time = time.AddSeconds(20);
            Fixes.Add((time, new(double.Lerp(place.Latitude, target.Latitude, share), double.Lerp(place.Longitude, target.Longitude, share))));
        }

        place = target;
        return this;
    }

    public Drive SilentBetween(int fromMinute, int toMinute)
    {
        var start = Fixes[0].Time;
        Fixes.RemoveAll(fix => (fix.Time - start).TotalMinutes is var minute && minute > fromMinute && minute < toMinute);
        return this;
    }
}
