using CsCheck;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Domain;

public class Gcj02Tests
{
    [Fact]
    public void It_gives_the_widely_published_point_in_Beijing()
    {
        var point = Gcj02.FromWgs84(new GeoPoint(39.915, 116.404));

        Assert.Equal(39.91640428150164, point.Latitude, 1e-9);
        Assert.Equal(116.41024449916938, point.Longitude, 1e-9);
    }

    [Fact]
    public void There_and_back_is_within_a_centimetre() => Assert.All(
        Gen.Select(Gen.Double[18, 53], Gen.Double[74, 134], (latitude, longitude) => new GeoPoint(latitude, longitude)).Cases(1000),
        point => Assert.InRange(Earth.Km(point, Gcj02.ToWgs84(Gcj02.FromWgs84(point))), 0, 1e-5));

    [Fact]
    public void Outside_China_nothing_moves() => Assert.Equal(new GeoPoint(59.9, 10.4), Gcj02.ToWgs84(new GeoPoint(59.9, 10.4)));
}
