namespace CwPipeline.Domain.Scenarios;

public enum RoadSource
{
    /// <summary>The scenario's own distances.</summary>
    Table,

    /// <summary>Great-circle distances times the detour factor.</summary>
    Coordinates,

    Osrm,

    Amap,
}

/// <summary>One direction of travel. Without <paramref name="Minutes"/>, the scenario's speed gives the time.</summary>
public readonly record struct Road(string From, string To, double Km, double? Minutes = null);

/// <summary>Every road there is: a pair of sites that is not listed has none.</summary>
public sealed record RoadTable(RoadSource Source, IReadOnlyList<Road> Roads)
{
    /// <summary>How many of the roads have their time from traces.</summary>
    public int TimedByGps { get; init; }

    /// <summary>What a reader of the plan should know of them.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
