namespace CwPipeline.Domain.Scenarios;

/// <summary>The role of a site, which decides the legs that can start and end there.</summary>
public enum SiteKind
{
    /// <summary>Where trucks start and end the day.</summary>
    Depot,

    /// <summary>A construction site that has waste to remove.</summary>
    Production,

    /// <summary>A site that needs material for filling.</summary>
    Backfill,

    /// <summary>A treatment facility. It takes waste for a fee, and can supply backfill sites from its stock.</summary>
    Facility,

    /// <summary>A charging or battery swap station. Only empty trucks with a battery go there.</summary>
    Charger,
}

/// <summary>A place that trucks visit.</summary>
/// <param name="TrucksPerInterval">The number of loading bays: how many trucks can be in service at once. A depot has no limit.</param>
public sealed record Site(string Id, SiteKind Kind, int TrucksPerInterval)
{
    public string? Name { get; init; }

    public GeoPoint? Location { get; init; }

    /// <summary>A facility's pollution for each tonne that it receives. One unit counts as much as a litre of diesel.</summary>
    public double PollutionPerTonne { get; init; }

    /// <summary>The materials that a facility takes. Empty means all.</summary>
    public IReadOnlyList<string> Accepts { get; init; } = [];

    /// <summary>When trucks can be served. Empty means always.</summary>
    public IReadOnlyList<OpenWindow> OpenHours { get; init; } = [];

    /// <summary>The most tonnes that a facility takes in a day.</summary>
    public double? DailyLimit { get; init; }

    /// <summary>How long a truck holds a bay. It is rounded up to whole intervals. Null is one interval.</summary>
    public double? ServiceMinutes { get; init; }

    /// <summary>The zones that it lies in, as a <see cref="Ban"/> names them.</summary>
    public IReadOnlyList<string> Zones { get => field ?? []; init; }

    /// <summary>The carrier whose fleets alone may load here. Null means any.</summary>
    public string? Carrier { get; init; }

    /// <summary>A charger's power at each bay. A swap station is a charger of great power.</summary>
    public double ChargeKw { get; init; }

    /// <summary>A facility's own fee per tonne without a scheme. Null means <see cref="Settings.MarketFee"/>.</summary>
    public double? MarketFee { get; init; }

    /// <summary>Whether this is a facility that takes the material.</summary>
    public bool Treats(string material) => Kind == SiteKind.Facility && (Accepts.Count == 0 || Accepts.Contains(material));
}

/// <summary>A position in decimal degrees. In a scenario it is always WGS-84.</summary>
public readonly record struct GeoPoint(double Latitude, double Longitude);

/// <summary>A daily period, such as a site's open hours, in minutes after local midnight. It may cross midnight; equal ends mean 24 hours.</summary>
public readonly record struct OpenWindow(int Opens, int Closes);
