using CwPipeline.Domain.Geography;

namespace CwPipeline.Domain.Scenarios;

/// <summary>How traces are read, and what counts as a stop.</summary>
public sealed record GpsSettings
{
    /// <summary>Null takes it from the header, or else WGS-84.</summary>
    public Datum? Datum { get; set; }

    /// <summary>Such as <c>truck=1,time=2,lat=5,lon=6</c>, for traces whose header is absent or unusual.</summary>
    public string? Columns { get; set; }

    public double StopMetres { get; set; } = 50;

    public double StopSeconds { get; set; } = 60;

    /// <summary>How far from a site's coordinates a stop is still at that site.</summary>
    public double SiteMetres { get; set; } = 150;

    /// <summary>A loaded truck that stands so long away from any site is worth an inspection.</summary>
    public double LongStopMinutes { get; set; } = 10;

    /// <summary>How many stops in one place suggest a site.</summary>
    public int ClusterStops { get; set; } = 5;

    /// <summary>How many trips a leg needs before their time is used.</summary>
    public int EnoughTrips { get; set; } = 5;

    /// <summary>A stop this long is no red light.</summary>
    public double SureSeconds() => 2 * StopSeconds;
}
