namespace CwPipeline.Domain.Scenarios;

/// <summary>Where a road table's distances came from.</summary>
public enum RoadSource
{
    /// <summary>The scenario's own distances.</summary>
    Table,

    /// <summary>Great-circle distances times the detour factor.</summary>
    Coordinates,

    /// <summary>An OSRM routing server.</summary>
    Osrm,

    /// <summary>The AMap (高德) routing service.</summary>
    Amap,
}

/// <summary>The road from one site to another, in that direction only.</summary>
/// <param name="Minutes">The driving time. If null, it follows from the distance and <see cref="Settings.SpeedKmh"/>.</param>
public readonly record struct Road(string From, string To, double Km, double? Minutes = null);

/// <summary>The roads between sites. Trucks cannot drive directly between a pair that is not listed.</summary>
public sealed record RoadTable(RoadSource Source, IReadOnlyList<Road> Roads)
{
    /// <summary>How many of the roads take their driving time from GPS traces.</summary>
    public int TimedByGps { get; init; }

    /// <summary>Remarks about the roads, to be shown with the plan.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
