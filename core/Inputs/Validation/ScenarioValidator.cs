using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>Validates a scenario and a scheme that were built in code, with the rules and limits that the readers apply to files.</summary>
internal sealed class ScenarioValidator
{
    private static readonly JsonSerializerOptions AsSettingsFile = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new WindowConverter() },
    };

    private readonly ProblemList problems = new();
    private readonly Scenario day;

    private ScenarioValidator(Scenario day) => this.day = day;

    /// <param name="enforcesRanges">
    /// Whether a rate out of range is an input error, as in planning. Checking a plan reports it as a violation instead.
    /// </param>
    /// <exception cref="BadInputException">With every problem that was found.</exception>
    public static void Validate(Scenario day, Scheme scheme, bool enforcesRanges)
    {
        var validator = new ScenarioValidator(day);
        validator.CheckSettings();
        validator.CheckSites();
        validator.CheckFleets();
        validator.CheckBans();
        validator.CheckTrucks();
        new RuleChecks(day, validator.problems).CheckAll();
        validator.CheckDemand();
        validator.CheckRoads();
        validator.CheckDisruptions();
        new SchemeValidator(day, validator.problems, enforcesRanges).Check(scheme);
        validator.problems.ThrowIfAny();
    }

    private static string? BadWindows(string name, IEnumerable<OpenWindow> windows) =>
        windows.All(window => window is { Opens: >= 0 and <= DailyWindows.MinutesPerDay, Closes: >= 0 and <= DailyWindows.MinutesPerDay })
            ? null
            : $"{name} must be minutes after midnight, from 0 to {DailyWindows.MinutesPerDay}";

    private static string? BlankName(string name, IEnumerable<string?> names) =>
        names.Any(string.IsNullOrWhiteSpace) ? $"{name} has an empty name" : null;

    private TableValidator<T> Table<T>(string name, IReadOnlyList<T> rows) => new(name, rows, problems);

    private IEnumerable<string> SiteIds(params SiteKind[] kinds) =>
        day.Sites.Where(site => kinds.Length == 0 || kinds.Contains(site.Kind)).Select(site => site.Id);

    /// <summary>Passes the settings through <see cref="SettingsReader"/> as JSON, so that their ranges are defined in only one place.</summary>
    private void CheckSettings()
    {
        var (json, start) = (JsonSerializer.SerializeToNode(day.Settings, AsSettingsFile)!.AsObject(), day.Settings.ShiftStart);
        Array.ForEach(["hasDefaultMinFee", "hasDefaultMaxFee"], name => json.Remove(name));

        // A default limit follows the market fee, and would only repeat its error.
        Array.ForEach([day.Settings.HasDefaultMinFee ? "minFee" : "", day.Settings.HasDefaultMaxFee ? "maxFee" : ""], name => json.Remove(name));
        json["shiftStart"] = start == new TimeOnly(start.Hour, start.Minute) ? $"{start:HH:mm}" : $"{start:O}";
        new SettingsReader(new NamedFile("settings", Encoding.UTF8.GetBytes(json.ToJsonString())), problems).Read(new Settings());
    }

    private void CheckSites() => Table("sites", day.Sites)
        .Require(day.Sites.Count <= InputLimits.Sites, ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Sites:N0} sites")
        .Require(SiteIds(SiteKind.Depot).Any(), ProblemCode.NothingToPlan, "no site is a depot, so trucks have nowhere to start")
        .Named(nameof(Site.Id), site => site.Id)
        .Unique(site => site.Id)
        .Defined(nameof(Site.Kind), site => site.Kind)
        .InRange(nameof(Site.TrucksPerInterval), site => site.TrucksPerInterval, 0, InputLimits.Bays)
        .InRange(nameof(Site.PollutionPerTonne), site => site.PollutionPerTonne, 0, InputLimits.PollutionPerTonne)
        .InRange(nameof(Site.DailyLimit), site => site.DailyLimit, 0, InputLimits.DailyTonnes)
        .InRange(nameof(GeoPoint.Latitude), site => site.Location?.Latitude, -90, 90)
        .InRange(nameof(GeoPoint.Longitude), site => site.Location?.Longitude, -180, 180)
        .Each(ProblemCode.MissingCoordinates, site =>
            site.Location is null && day.Roads is null ? "it has no Location, and there are no Roads" : null)
        .Each(ProblemCode.BadTime, site => BadWindows(nameof(Site.OpenHours), site.OpenHours))
        .InRange(nameof(Site.ServiceMinutes), site => site.ServiceMinutes, 0, InputLimits.ServiceMinutes)
        .InRange(nameof(Site.ChargeKw), site => site.ChargeKw, 0, InputLimits.ChargeKw)
        .InRange(nameof(Site.MarketFee), site => site.MarketFee, -InputLimits.Money, InputLimits.Money)
        .InWholeCents(nameof(Site.MarketFee), site => site.MarketFee)
        .Each(ProblemCode.EmptyCell, site => BlankName(nameof(Site.Zones), site.Zones))
        .Each(ProblemCode.EmptyCell, site => site.Carrier is null ? null : BlankName(nameof(Site.Carrier), [site.Carrier]));

    private void CheckFleets() => Table("fleets", day.Fleets)
        .Require(day.Fleets.Count > 0, ProblemCode.NothingToPlan, "there is no fleet")
        .Require(
            day.Fleets.Count <= InputLimits.Fleets && day.WithTrucksInService().Fleets.Sum(fleet => (long)fleet.Trucks) <= InputLimits.Trucks,
            ProblemCode.OverLimit,
            $"the scenario is over the limit of {InputLimits.Fleets} fleets and {InputLimits.Trucks:N0} trucks")
        .Named(nameof(Fleet.Id), fleet => fleet.Id)
        .Unique(fleet => fleet.Id)
        .Defined(nameof(Fleet.Power), fleet => fleet.Power)
        .InRange(nameof(Fleet.Trucks), fleet => fleet.Trucks, 0, InputLimits.Trucks)
        .InRange(nameof(Fleet.Payload), fleet => fleet.Payload, InputLimits.LeastPayload, InputLimits.VehicleTonnes)
        .Each(ProblemCode.BadNumber, fleet => FleetReader.IsWholeKilograms(fleet.Payload) ? null : "Payload must have at most three decimals")
        .InRange(nameof(Fleet.EmptyWeight), fleet => fleet.EmptyWeight, 0, InputLimits.VehicleTonnes)
        .InRange(nameof(Fleet.FixedCost), fleet => fleet.FixedCost, 0, InputLimits.Money)
        .InRange(nameof(Fleet.DrivingCostPerHour), fleet => fleet.DrivingCostPerHour, 0, InputLimits.Money)
        .InRange(nameof(Fleet.CostPerKm), fleet => fleet.CostPerKm, 0, InputLimits.Money)
        .InRange(nameof(Fleet.BatteryKwh), fleet => fleet.BatteryKwh, InputLimits.LeastBatteryKwh, InputLimits.BatteryKwh)
        .InRange(nameof(Fleet.KwhPerKmEmpty), fleet => fleet.KwhPerKmEmpty, 0, InputLimits.KwhPerKm)
        .InRange(nameof(Fleet.KwhPerKmLoaded), fleet => fleet.KwhPerKmLoaded, 0, InputLimits.KwhPerKm)
        .Each(ProblemCode.EmptyCell, fleet => BlankName(nameof(Fleet.Carries), fleet.Carries))
        .Each(ProblemCode.EmptyCell, fleet => fleet.Carrier is null ? null : BlankName(nameof(Fleet.Carrier), [fleet.Carrier]))
        .Known(nameof(Fleet.Depot), fleet => fleet.Depot, SiteIds(SiteKind.Depot), "the depots");

    private void CheckBans() => Table("bans", day.Bans)
        .Require(day.Bans.Count <= InputLimits.Bans, ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Bans:N0} bans")
        .Defined(nameof(Ban.Power), ban => ban.Power ?? default)
        .Each(ProblemCode.BadChoice, ban => ban.Days.All(Enum.IsDefined) ? null : "Days holds a value that is no day of the week")
        .Each(ProblemCode.BadTime, ban => BadWindows(nameof(Ban.Hours), ban.Hours));

    private void CheckTrucks() => Table("trucks", day.Trucks)
        .Require(day.Trucks.Count <= InputLimits.Trucks, ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Trucks:N0} trucks")
        .Named(nameof(Truck.Plate), truck => truck.Plate)
        .Named(nameof(Truck.Fleet), truck => truck.Fleet);

    private void CheckDemand() => Table("demand", day.Demand)
        .Require(day.Demand.Count > 0, ProblemCode.NothingToPlan, "there is no demand")
        .Require(day.Materials().Count <= InputLimits.Materials, ProblemCode.OverLimit, $"it names over {InputLimits.Materials} materials")
        .Require(
            day.Date.Year is >= InputLimits.FirstYear and <= InputLimits.LastYear,
            ProblemCode.BadTime,
            $"Date is {day.Date:O}, and must be in the years {InputLimits.FirstYear} to {InputLimits.LastYear}")
        .Known(nameof(Demand.Site), row => row.Site, SiteIds(SiteKind.Production, SiteKind.Backfill), "the production and backfill sites")
        .Named(nameof(Demand.Material), row => row.Material)
        .Unique(row => (row.Site, row.Material))
        .InRange(nameof(Demand.Tonnes), row => row.Tonnes, 0, InputLimits.Tonnes);

    private void CheckRoads() => Table("roads", day.Roads?.Roads ?? [])
        .Known(nameof(Road.From), road => road.From, SiteIds(), "the sites")
        .Known(nameof(Road.To), road => road.To, SiteIds(), "the sites")
        .Unique(road => (road.From, road.To))
        .InRange(nameof(Road.Km), road => road.Km, 0, InputLimits.Km)
        .InRange(nameof(Road.Minutes), road => road.Minutes, 0, InputLimits.RoadMinutes);

    /// <summary>A replanned scenario carries its disruptions, which its caller may have stored and read back.</summary>
    private void CheckDisruptions() => Table("disruptions", day.Replan?.Disruptions ?? [])
        .Named(nameof(Disruption.Subject), change => change.Kind is DisruptionKind.Ban or DisruptionKind.Slowdown ? $"{change.Kind}" : change.Subject)
        .Each(ProblemCode.BadDisruption, change => change switch
        {
            { Kind: DisruptionKind.Slowdown, Factor: >= 1 and <= InputLimits.SlowdownFactor } => null,
            { Kind: DisruptionKind.Breakdown or DisruptionKind.Pin or DisruptionKind.Edit } when day.Fleets.Any(fleet => fleet.Id == change.Fleet) =>
                null,
            { Kind: DisruptionKind.Ban, Ban: { } ban } when Fits(ban) => null,
            { Kind: DisruptionKind.Closure } when SiteIds().Contains(change.Subject) => null,
            { Kind: DisruptionKind.Tonnage, Material: not null, Tonnes: >= 0 and <= InputLimits.Tonnes }
                when SiteIds(SiteKind.Production, SiteKind.Backfill).Contains(change.Subject) => null,
            _ => $"the {change.Kind} of '{change.Subject}' does not fit this scenario",
        });

    private bool Fits(Ban ban)
    {
        var found = new ProblemList();
        new RuleChecks(day, found).Check(ban, "");
        return found.ErrorCount == 0 && BadWindows("", ban.Hours) is null && Enum.IsDefined(ban.Power ?? default) && ban.Days.All(Enum.IsDefined);
    }

    /// <summary>Writes a window as <c>settings.json</c> has it.</summary>
    private sealed class WindowConverter : JsonConverter<OpenWindow>
    {
        public override OpenWindow Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, OpenWindow value, JsonSerializerOptions options) =>
            writer.WriteStringValue(HoursText.Format(value));
    }
}
