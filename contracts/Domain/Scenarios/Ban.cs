namespace CwPipeline.Domain.Scenarios;

/// <summary>
/// A truck that matches drives no leg that overlaps these hours and starts or ends in this zone. It may stand or be served there.
/// A property that is null or empty matches all.
/// </summary>
public sealed record Ban
{
    public IReadOnlyList<OpenWindow> Hours { get => field ?? []; init; }

    /// <summary>One of the <see cref="Site.Zones"/>.</summary>
    public string? Zone { get; init; }

    public string? Fleet { get; init; }

    public Power? Power { get; init; }

    /// <summary>The service date, on which the shift begins.</summary>
    public DateOnly? Date { get; init; }
}
