namespace CwPipeline.Domain.Scenarios;

public enum SiteKind
{
    Depot,
    Production,
    Backfill,
    Facility,
}

/// <summary>A place that trucks visit.</summary>
/// <param name="TrucksPerInterval">The bays: how many trucks may arrive in one interval. A depot has no limit.</param>
public sealed record Site(string Id, SiteKind Kind, int TrucksPerInterval)
{
    public string? Name { get; init; }

    public GeoPoint? Location { get; init; }

    public double PollutionPerTonne { get; init; }

    /// <summary>The materials that a facility takes. Empty means all.</summary>
    public IReadOnlyList<string> Accepts { get; init; } = [];

    /// <summary>Empty means always open.</summary>
    public IReadOnlyList<OpenWindow> OpenHours { get; init; } = [];

    /// <summary>The most tonnes that a facility takes in a day.</summary>
    public double? DailyLimit { get; init; }

    /// <summary>Whether this is a facility that takes the material.</summary>
    public bool Treats(string material) => Kind == SiteKind.Facility && (Accepts.Count == 0 || Accepts.Contains(material));
}

/// <summary>WGS-84 degrees.</summary>
public readonly record struct GeoPoint(double Latitude, double Longitude);

/// <summary>Minutes after local midnight. A window may cross midnight; equal ends make 24 hours.</summary>
public readonly record struct OpenWindow(int Opens, int Closes);
