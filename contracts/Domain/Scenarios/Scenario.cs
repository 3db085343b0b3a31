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

    /// <summary>A ban with another date has no effect.</summary>
    public IReadOnlyList<Ban> Bans { get => field ?? []; init; }

    /// <summary>The real trucks of any fleets that list theirs. They replace that fleet's <see cref="Fleet.Trucks"/>.</summary>
    public IReadOnlyList<Truck> Trucks { get => field ?? []; init; }

    /// <summary>The instant at which the shift begins, in UTC.</summary>
    public DateTimeOffset ShiftStart() => Settings.ShiftStartOn(Date);

    public DateTimeOffset ShiftEnd() => ShiftStart().AddMinutes(Settings.Horizon() * Settings.IntervalMinutes);

    public IReadOnlyList<string> Materials() => [.. Demand.Select(row => row.Material).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The market fee at a facility that is given by its id. An unknown one has the usual fee.</summary>
    internal double MarketFeeAt(string facility, string material) => Settings.MarketFeeAt(SiteNamed(facility), material);

    internal (double Least, double Most) FeeRangeAt(string facility) => Settings.FeeRangeAt(SiteNamed(facility));

    /// <summary>The plates of the fleet's trucks that are in service on the date. Null if the fleet lists no trucks.</summary>
    internal IReadOnlyList<string>? PlatesOf(string fleet) => Trucks.Any(truck => truck.Fleet == fleet)
        ? [.. Trucks.Where(truck => truck.Fleet == fleet && !truck.OutOfService.Contains(Date)).Select(truck => truck.Plate)]
        : null;

    /// <summary>The same day, where each fleet that lists its trucks has as many as are in service. Planning starts from this.</summary>
    internal Scenario WithTrucksInService() => Trucks.Count == 0
        ? this
        : this with { Fleets = [.. Fleets.Select(fleet => fleet with { Trucks = PlatesOf(fleet.Id)?.Count ?? fleet.Trucks })] };

    /// <summary>The same day, where a break's window that would open in an hour that the clocks skip opens as that hour ends.</summary>
    internal Scenario WithBreaksOnTheClock()
    {
        var (zone, start) = (TimeZoneInfo.FindSystemTimeZoneById(Settings.TimeZone), Date.ToDateTime(Settings.ShiftStart));
        return this with { Settings = Settings with { Breaks = [.. Settings.Breaks.Select(Moved)] } };

        DriverBreak Moved(DriverBreak rest)
        {
            const int Day = 24 * 60;
            var opens = start.AddMinutes((rest.Between.Opens - (int)start.TimeOfDay.TotalMinutes + Day) % Day);
            var skipped = Enumerable.Range(0, Day).TakeWhile(minutes => zone.IsInvalidTime(opens.AddMinutes(minutes))).Count();
            return skipped == 0 ? rest : rest with { Between = new((rest.Between.Opens + skipped) % Day, (rest.Between.Closes + skipped) % Day) };
        }
    }

    private Site? SiteNamed(string id) => Sites.FirstOrDefault(site => site.Id == id);
}
