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

    private const int MinutesPerDay = 1440;

    private readonly DateTimeOffset start = scenario.ShiftStart();
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(scenario.Settings.TimeZone);
    private readonly Dictionary<(string, string), Road> roadsByEnds = roads.Roads.ToDictionary(road => (road.From, road.To));
    private readonly Dictionary<(string, string), double> demanded =
        scenario.Demand.ToDictionary(row => (row.Site, row.Material), row => row.Tonnes);

    public Scenario Scenario => scenario;

    public Settings Settings => scenario.Settings;

    public bool PaperRules => Settings.Rules == RuleSet.Paper;

    public Dictionary<string, Site> Sites { get; } = scenario.Sites.ToDictionary(site => site.Id);

    public Dictionary<string, Fleet> Fleets { get; } = scenario.Fleets.ToDictionary(fleet => fleet.Id);

    public Dictionary<string, DateTimeOffset> Breakdowns { get; } = scenario.Replan?.Breakdowns() ?? [];

    /// <summary>The reported closures, by site id.</summary>
    public ILookup<string, Disruption> Closures { get; } =
        (scenario.Replan?.Disruptions ?? []).Where(change => change.Kind == DisruptionKind.Closure).ToLookup(change => change.Subject);

    public Road? RoadBetween(string from, string to) => roadsByEnds.TryGetValue((from, to), out var road) ? road : null;

    /// <summary>Intervals since the shift began; a fraction if the time is off the grid.</summary>
    public double IntervalAt(DateTimeOffset time) => (time - start) / TimeSpan.FromMinutes(Settings.IntervalMinutes);

    public DateTimeOffset TimeAt(int interval) => start.AddMinutes(interval * Settings.IntervalMinutes);

    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, zone);

    public int DrivingIntervals(Road road)
    {
        var minutes = road.Minutes ?? road.Km / Settings.SpeedKmh * 60;
        return Math.Max(1, (int)Math.Ceiling(minutes / Settings.IntervalMinutes - 1e-9));
    }

    public double SpeedKmh(Road road) => road is { Km: > 0, Minutes: > 0 and var minutes } ? road.Km / minutes * 60 : Settings.SpeedKmh;

    /// <summary>Whether the site is open for the whole interval that starts at <paramref name="arrival"/>.</summary>
    public bool IsOpen(Site site, DateTimeOffset arrival)
    {
        var now = (int)Local(arrival).TimeOfDay.TotalMinutes;
        return site.OpenHours.Count == 0 || site.OpenHours.Any(window =>
        {
            var length = MinutesPerDay - Since(window.Closes, window.Opens);
            return Since(window.Opens, now) + Settings.IntervalMinutes <= length;
        });

        static int Since(int earlier, int later) => (later - earlier + MinutesPerDay) % MinutesPerDay;
    }

    public bool Handles(Site site, string material) => site.Kind == SiteKind.Facility
        ? site.Accepts.Count == 0 || site.Accepts.Contains(material)
        : demanded.GetValueOrDefault((site.Id, material)) > 0;

    /// <summary>
    /// The most that may be moved for a demand row: its tonnes plus the surplus tolerance, or its tonnes rounded up to full loads of any
    /// fleet, whichever is larger.
    /// </summary>
    public double MaxTonnes(Demand row) => scenario.Fleets
        .Where(fleet => fleet.Trucks > 0)
        .Select(fleet => Math.Ceiling(row.Tonnes / fleet.Payload - 1e-9) * fleet.Payload)
        .Append(row.Tonnes * (1 + Settings.SurplusTolerance))
        .Max();

    /// <summary>Tonnes that facilities may send to backfill: only what production cannot cover.</summary>
    public double StockAllowance(string material) => Math.Max(0, scenario.Demand
        .Where(row => row.Material == material)
        .Sum(row => Sites[row.Site].Kind == SiteKind.Backfill ? MaxTonnes(row) : -row.Tonnes));
}
