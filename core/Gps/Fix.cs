using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>
/// One GPS reading, packed into 16 bytes: Unix time, and latitude and longitude in ten-millionths of a degree (about a centimetre).
/// </summary>
internal readonly record struct Fix(long Milliseconds, int North, int East) : IComparable<Fix>
{
    private const double PerDegree = 1e7;

    public Fix(DateTimeOffset time, GeoPoint point)
        : this(time.ToUnixTimeMilliseconds(), (int)Math.Round(point.Latitude * PerDegree), (int)Math.Round(point.Longitude * PerDegree))
    {
    }

    public DateTimeOffset Time => DateTimeOffset.FromUnixTimeMilliseconds(Milliseconds);

    public GeoPoint Point => new(North / PerDegree, East / PerDegree);

    /// <summary>The equirectangular distance, which is accurate enough across a city and much quicker than haversine.</summary>
    public static double Metres(GeoPoint a, GeoPoint b) => Earth.MetresPerDegree
        * double.Hypot(a.Latitude - b.Latitude, Math.IEEERemainder(a.Longitude - b.Longitude, 360) * double.CosPi(a.Latitude / 180));

    public double MetresTo(Fix that) => Metres(Point, that.Point);

    public double SecondsTo(Fix that) => (that.Milliseconds - Milliseconds) / 1000.0;

    /// <summary>Orders by time, and ties by position, so that results do not depend on the order of a file's rows.</summary>
    public int CompareTo(Fix other) =>
        Milliseconds != other.Milliseconds ? Milliseconds.CompareTo(other.Milliseconds) : (North, East).CompareTo((other.North, other.East));
}
