using CwPipeline.Domain.Geography;

namespace CwPipeline.Domain.Scenarios;

/// <summary>How GPS traces are read, and what counts as a stop.</summary>
public sealed record GpsSettings
{
    /// <summary>The traces' coordinate system. If null, a file's header decides, and the default is WGS-84.</summary>
    public Datum? Datum { get; set; }

    /// <summary>Which column is which, such as <c>truck=1,time=2,lat=5,lon=6</c>, for traces whose header is absent or unusual.</summary>
    public string? Columns { get; set; }

    /// <summary>The zone of a trace's times that have no offset. If null, a file's header decides, and the default is the scenario's.</summary>
    public string? TimeZone { get; set; }

    /// <summary>The radius that a truck must stay within to count as stopped.</summary>
    public double StopMetres { get; set; } = 50;

    /// <summary>The shortest time that counts as a stop.</summary>
    public double StopSeconds { get; set; } = 60;

    /// <summary>How far from a site's coordinates a stop is still at that site.</summary>
    public double SiteMetres { get; set; } = 150;

    /// <summary>A loaded truck that stops this long away from any site is listed for inspection.</summary>
    public double LongStopMinutes { get; set; } = 10;

    /// <summary>How many stops in one place, away from any site, get it suggested as a site.</summary>
    public int ClusterStops { get; set; } = 5;

    /// <summary>How many observed trips a road needs before plans use their median driving time.</summary>
    public int EnoughTrips { get; set; } = 5;

    /// <summary>The length from which a stop is taken as deliberate, and not as a wait at traffic lights.</summary>
    public double SureSeconds() => 2 * StopSeconds;
}
