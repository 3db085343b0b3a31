namespace CwPipeline.Domain.Scenarios;

/// <summary>The input for planning one day: its sites, fleets, demand and settings.</summary>
/// <param name="Date">The local date on which the shift begins.</param>
/// <param name="Roads">The distances that came with the scenario, if any.</param>
public sealed record Scenario(
    DateOnly Date,
    Settings Settings,
    IReadOnlyList<Site> Sites,
    IReadOnlyList<Fleet> Fleets,
    IReadOnlyList<Demand> Demand,
    RoadTable? Roads)
{
    /// <summary>How the demand differs from the table that was given: rows skipped, and tonnes carried over.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Set if the day is being planned again. <see cref="Demand"/> then holds the changed tonnages.</summary>
    public Replan? Replan { get; init; }

    /// <summary>The instant at which the shift begins, in UTC.</summary>
    public DateTimeOffset ShiftStart() => Settings.ShiftStartOn(Date);

    public DateTimeOffset ShiftEnd() => ShiftStart().AddMinutes(Settings.Horizon() * Settings.IntervalMinutes);

    public IReadOnlyList<string> Materials() => [.. Demand.Select(row => row.Material).Distinct().Order(StringComparer.Ordinal)];
}
