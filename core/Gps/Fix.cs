using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Where a truck was at one time, in 16 bytes. Degrees are in ten-millionths, which is about a centimetre.</summary>
internal readonly record struct Fix(long Milliseconds, int North, int East) : IComparable<Fix>
{
    private const double PerDegree = 1e7;
    public Fix(DateTimeOffset time, GeoPoint point)
        : this(time.ToUnixTimeMilliseconds(), (int)Math.Round(point.Latitude * PerDegree), (int)Math.Round(point.Longitude * PerDegree))
    {
    }

    public DateTimeOffset Time => DateTimeOffset.FromUnixTimeMilliseconds(Milliseconds);

    public GeoPoint Point => new(North / PerDegree, East / PerDegree);

    /// <summary>On a flat map, which is exact enough across a city and much quicker.</summary>
    public static double Metres(GeoPoint a, GeoPoint b) =>
        Earth.MetresPerDegree * double.Hypot(a.Latitude - b.Latitude, Math.IEEERemainder(a.Longitude - b.Longitude, 360) * double.CosPi(a.Latitude / 180));

    public double MetresTo(Fix that) => Metres(Point, that.Point);

    public double SecondsTo(Fix that) => (that.Milliseconds - Milliseconds) / 1000.0;

    /// <summary>By time; ties by place, so that the order of the rows never matters.</summary>
    public int CompareTo(Fix other) =>
        Milliseconds != other.Milliseconds ? Milliseconds.CompareTo(other.Milliseconds) : (North, East).CompareTo((other.North, other.East));
}
