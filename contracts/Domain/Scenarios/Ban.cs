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

    /// <summary>The service date: the ban holds only in the shift that begins on it, whatever calendar days that shift covers.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The first calendar day on which its hours hold. A window that crosses midnight belongs to the day on which it opens.</summary>
    public DateOnly? FromDate { get; init; }

    /// <summary>The last such day, inclusive.</summary>
    public DateOnly? UntilDate { get; init; }

    /// <summary>The days of the week on which its hours hold, counted as for <see cref="FromDate"/>.</summary>
    public IReadOnlyList<DayOfWeek> Days { get => field ?? []; init; }

    internal bool NamesDays() => FromDate is not null || UntilDate is not null || Days.Count > 0;
}
