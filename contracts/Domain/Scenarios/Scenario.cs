namespace CwPipeline.Domain.Scenarios;

/// <summary>One service day.</summary>
/// <param name="Roads">The distances that came with the scenario, if any.</param>
public sealed record Scenario(
    DateOnly Date,
    Settings Settings,
    IReadOnlyList<Site> Sites,
    IReadOnlyList<Fleet> Fleets,
    IReadOnlyList<Demand> Demand,
    RoadTable? Roads)
{
    /// <summary>The instant at which the shift begins, in UTC.</summary>
    public DateTimeOffset ShiftStart()
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(Settings.TimeZone);
        var local = Date.ToDateTime(Settings.ShiftStart);

        // A clock change can skip or repeat the starting time. The offset before the change then applies.
        var offset = zone.GetUtcOffset(zone.IsInvalidTime(local) || zone.IsAmbiguousTime(local) ? local.AddDays(-1) : local);
        return new DateTimeOffset(local, offset).ToUniversalTime();
    }

    public IReadOnlyList<string> Materials() => [.. Demand.Select(row => row.Material).Distinct().Order(StringComparer.Ordinal)];
}
