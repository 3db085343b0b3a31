using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Facts that the checker derives from a scenario, such as driving times, open hours and tonnage limits. The network builder derives them
/// separately on purpose, so that one mistake cannot affect both.
/// </summary>
internal sealed class ScenarioFacts(Scenario scenario, RoadTable roads)
{
    /// <summary>Tonnes or money by which two figures may differ and still be equal.</summary>
    public const double Tolerance = 1e-6;

    private readonly DateTimeOffset start = scenario.ShiftStart();
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(scenario.Settings.TimeZone);
    private readonly Dictionary<(string, string), Road> roadsByEnds = roads.Roads.ToDictionary(road => (road.From, road.To));
    private readonly Dictionary<(string, string), double> demanded =
        scenario.Demand.ToDictionary(row => (row.Site, row.Material), row => row.Tonnes);

    /// <summary>Each fleet has as many trucks as are in service.</summary>
    public Scenario Scenario { get; } = scenario.WithTrucksInService();

    public Settings Settings => Scenario.Settings;

    public bool PaperRules => Settings.Rules == RuleSet.Paper;

    public Dictionary<string, Site> Sites { get; } = scenario.Sites.ToDictionary(site => site.Id);

    public Dictionary<string, Fleet> Fleets => field ??= Scenario.Fleets.ToDictionary(fleet => fleet.Id);

    public ShiftClock Clock => field ??= new(this);

    public TravelTimes Travel => field ??= new(this);

    public BanRule Bans => field ??= new(this);

    public ReplanHistory History { get; } = new(scenario.Replan);

    /// <summary>The reported closures, by site id.</summary>
    public ILookup<string, Disruption> Closures { get; } =
        (scenario.Replan?.Disruptions ?? []).Where(change => change.Kind == DisruptionKind.Closure).ToLookup(change => change.Subject);

    public Road? RoadBetween(string from, string to) => roadsByEnds.TryGetValue((from, to), out var road) ? road : null;

    /// <summary>Intervals since the shift began; a fraction if the time is off the grid.</summary>
    public double IntervalAt(DateTimeOffset time) => (time - start) / TimeSpan.FromMinutes(Settings.IntervalMinutes);

    public double MinuteAt(DateTimeOffset time) => (time - start).TotalMinutes;

    public DateTimeOffset TimeAt(double interval) => TimeAtMinute(interval * Settings.IntervalMinutes);

    /// <summary>It stops at the ends of the calendar, which the times of a wrong plan may reach.</summary>
    public DateTimeOffset TimeAtMinute(double minute) => new(
        Math.Clamp(start.UtcTicks + (long)Math.Round(minute * TimeSpan.TicksPerMinute), 0, DateTimeOffset.MaxValue.UtcTicks), TimeSpan.Zero);

    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, zone);

    /// <summary>How long a truck holds a bay. It stops at two days, which no shift has room for.</summary>
    public int ServiceIntervals(Site site) => (int)Math.Clamp(
        Math.Ceiling((site.ServiceMinutes ?? 0) / Settings.IntervalMinutes - 1e-9), 1, Math.Max(1, ShiftClock.Length / Settings.IntervalMinutes));

    /// <summary>The service time, rounded up to whole intervals.</summary>
    public int ServiceMinutes(Site site) => ServiceIntervals(site) * Settings.IntervalMinutes;

    /// <summary>Whether the site is open for the whole interval that starts at that time.</summary>
    public bool IsOpen(Site site, DateTimeOffset time) => site.OpenHours.Count == 0
        || site.OpenHours.Any(window => ShiftClock.Contains(window, (int)Local(time).TimeOfDay.TotalMinutes, Settings.IntervalMinutes));

    public bool Handles(Site site, string material) => site.Kind == SiteKind.Facility
        ? site.Accepts.Count == 0 || site.Accepts.Contains(material)
        : demanded.GetValueOrDefault((site.Id, material)) > 0;

    /// <summary>
    /// The most that may be moved for a demand row: its tonnes plus the surplus tolerance, or its tonnes rounded up to full loads of any
    /// fleet, whichever is larger.
    /// </summary>
    public double MaxTonnes(Demand row) => Scenario.Fleets
        .Where(fleet => fleet.Trucks > 0)
        .Select(fleet => Math.Ceiling(row.Tonnes / fleet.Payload - 1e-9) * fleet.Payload)
        .Append(row.Tonnes * (1 + Settings.SurplusTolerance))
        .Max();

    /// <summary>Tonnes that facilities may send to backfill: only what production cannot cover.</summary>
    public double StockAllowance(string material) => Math.Max(0, Scenario.Demand
        .Where(row => row.Material == material)
        .Sum(row => Sites[row.Site].Kind == SiteKind.Backfill ? MaxTonnes(row) : -row.Tonnes));
}
