using System.Globalization;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Benchmarks;

/// <summary>Simulates the GPS traces of trucks that follow a plan, with bent roads, red lights, noise, gaps, outliers and duplicate rows.</summary>
internal sealed record TraceSimulator(int Seed)
{
    private const double MetresPerDegree = 111_195;

    public double SecondsApart { get; init; } = 20;

    /// <summary>The standard deviation along each axis.</summary>
    public double NoiseMetres { get; init; } = 12;

    public double GapsPerHour { get; init; } = 1;

    /// <summary>Gaps last from a minute up to this. One of over ten minutes can hide a whole visit to a site.</summary>
    public double LongestGapMinutes { get; init; } = 15;

    public Datum Datum { get; init; }

    /// <summary>Rows under the header <c>truck,time,lat,lon</c>, out of order.</summary>
    public string[] Rows(Plan plan, IReadOnlyList<Site> sites)
    {
        var (random, places) = (new Random(Seed), sites.ToDictionary(site => site.Id, site => site.Location!.Value));
        var rows = plan.Orders.GroupBy(order => order.Truck).SelectMany(tour => TraceRows(tour.Key, Route(tour, places, random), random)).ToArray();
        random.Shuffle(rows);
        return rows;
    }

    private static GeoPoint Moved(GeoPoint point, double north, double east) =>
        new(point.Latitude + north / MetresPerDegree, point.Longitude + east / MetresPerDegree / double.CosPi(point.Latitude / 180));

    private static GeoPoint Between(GeoPoint a, GeoPoint b, double share) =>
        new(double.Lerp(a.Latitude, b.Latitude, share), double.Lerp(a.Longitude, b.Longitude, share));

    private static double Normal(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    /// <summary>
    /// A truck's true path, as timed waypoints. It parks a little way from each site's coordinates, and waits at one junction on each leg.
    /// </summary>
    private static List<(DateTimeOffset Time, GeoPoint Point)> Route(IEnumerable<Order> tour, Dictionary<string, GeoPoint> places, Random random)
    {
        List<(DateTimeOffset, GeoPoint Point)> waypoints = [];
        foreach (var order in tour)
        {
            var from = waypoints is [.., var last] ? last.Point : places[order.From];
            var (to, bend) = (Moved(places[order.To], 25 * Normal(random), 25 * Normal(random)), 150 * Earth.Km(from, places[order.To]));
            var junction = Moved(Between(from, to, 0.5), bend * Normal(random), bend * Normal(random));
            var (reached, wait) = (order.Depart + (order.Arrive - order.Depart) / 2, TimeSpan.FromSeconds(45 * random.NextDouble()));
            waypoints.AddRange([(order.Depart, from), (reached - wait, junction), (reached + wait, junction), (order.Arrive, to)]);
        }

        return waypoints;
    }

    private IEnumerable<string> TraceRows(string truck, List<(DateTimeOffset Time, GeoPoint Point)> waypoints, Random random)
    {
        for (var (time, next) = (waypoints[0].Time, 1); time < waypoints[^1].Time; time = time.AddSeconds(SecondsApart + GapSeconds(random)))
        {
            while (waypoints[next].Time <= time)
            {
                next++;
            }

            var (before, after, error) = (waypoints[next - 1], waypoints[next], random.Next(300) == 0 ? 3000 : NoiseMetres);
            var truth = Between(before.Point, after.Point, (time - before.Time) / (after.Time - before.Time));
            var point = Moved(truth, error * Normal(random), error * Normal(random));
            point = Datum == Datum.Gcj02 ? Gcj02.FromWgs84(point) : point;
            var row = string.Create(CultureInfo.InvariantCulture, $"{truck},{time:yyyy-MM-ddTHH:mm:sszzz},{point.Latitude:F6},{point.Longitude:F6}");
            foreach (var copy in Enumerable.Repeat(row, random.Next(50) == 0 ? 2 : 1))
            {
                yield return copy;
            }
        }
    }

    private double GapSeconds(Random random) =>
        random.NextDouble() < GapsPerHour * SecondsApart / 3600 ? 60 * double.Lerp(1, LongestGapMinutes, random.NextDouble()) : 0;
}
