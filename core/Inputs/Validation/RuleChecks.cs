using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>
/// Checks that the rules of the road fit together across cells and tables. The readers and <see cref="ScenarioValidator"/> share it, and
/// each gives the record's place for the messages.
/// </summary>
internal sealed class RuleChecks(Scenario city, ProblemList problems)
{
    private const int MaxListedNames = 8;

    private readonly NameIndex fleets = new(city.Fleets.Select(fleet => fleet.Id ?? ""));
    private readonly NameIndex carriers = new(city.Fleets.Select(fleet => fleet.Carrier).OfType<string>());
    private readonly NameIndex zones = new(city.Sites.SelectMany(site => site.Zones).Select(zone => zone ?? ""));

    private bool IsPaper => city.Settings.Rules == RuleSet.Paper;

    /// <summary>Checks every record, placed by its position in its list.</summary>
    public void CheckAll()
    {
        Placed("sites", city.Sites).ForEach(site => Check(site.Item, site.Place));
        Placed("fleets", city.Fleets).ForEach(fleet => Check(fleet.Item, fleet.Place));
        Placed("bans", city.Bans).ForEach(ban => Check(ban.Item, ban.Place));
        Check(Placed("trucks", city.Trucks));

        static List<(T Item, string Place)> Placed<T>(string table, IEnumerable<T> rows) =>
            [.. rows.Select((row, index) => (row, $"{table}, row {index + 1}"))];
    }

    public void Check(Site site, string place)
    {
        if (site.Kind != SiteKind.Depot && site.ServiceMinutes > city.Settings.ShiftMinutes())
        {
            problems.Add(
                ProblemCode.OutOfRange, place, $"service takes {site.ServiceMinutes} minutes, and the shift only {city.Settings.ShiftMinutes()}");
        }

        if (site.Kind is SiteKind.Production or SiteKind.Facility)
        {
            RequireKnown(site.Carrier, carriers, place, name => $"the carrier {name} has no fleet, so no truck could load here");
        }

        if (site.MarketFee is { } fee && city.Settings.FeeRangeAt(site) is var (least, most) && (fee < least || fee > most))
        {
            problems.Add(
                ProblemCode.MarketFeeOutsideRange, place, $"market_fee is {fee}, so every designed fee from {least} to {most} departs from it");
        }

        if (site.Kind != SiteKind.Charger)
        {
            return;
        }

        if (!(site.ChargeKw > 0))
        {
            problems.Add(ProblemCode.EmptyCell, place, "a charger needs its charge_kw, above 0");
        }

        if (IsPaper)
        {
            problems.Add(ProblemCode.NeedsOperations, place, "the paper's rules have no chargers");
        }
        else if (city.Fleets.All(fleet => fleet.BatteryKwh is null))
        {
            problems.Add(ProblemCode.IdleRule, place, $"the charger {InputText.Quote(site.Id ?? "")} has no effect: no fleet has a battery_kwh");
        }
    }

    public void Check(Fleet fleet, string place)
    {
        if (fleet.Power == Power.Diesel && (fleet.BatteryKwh is not null || fleet.KwhPerKmEmpty > 0 || fleet.KwhPerKmLoaded > 0))
        {
            problems.Add(ProblemCode.BadBattery, place, "a diesel fleet can have no battery_kwh, kwh_per_km_empty or kwh_per_km_loaded");
        }
        else if (fleet.BatteryKwh is not null && !(fleet.KwhPerKmEmpty > 0 && fleet.KwhPerKmLoaded > 0))
        {
            problems.Add(ProblemCode.BadBattery, place, "a battery needs both kwh_per_km_empty and kwh_per_km_loaded, above 0");
        }
        else if (fleet.BatteryKwh is not null && IsPaper)
        {
            problems.Add(ProblemCode.NeedsOperations, place, "the paper's rules have no batteries");
        }
    }

    public void Check(Ban ban, string place)
    {
        var errors = problems.ErrorCount;
        RequireKnown(ban.Zone, zones, place, name => $"no site lies in the zone {name}");
        RequireKnown(ban.Fleet, fleets, place, name => $"the fleet {name} is not in the fleets table");
        if (ban.UntilDate < ban.FromDate)
        {
            problems.Add(ProblemCode.BadTime, place, $"the ban ends on {ban.UntilDate:O}, before it begins on {ban.FromDate:O}");
        }

        if (problems.ErrorCount == errors && WhyIdle(ban) is { } why)
        {
            problems.Add(ProblemCode.IdleRule, place, $"the ban has no effect: {why}");
        }
    }

    public void Check(IReadOnlyList<(Truck Truck, string Place)> roster)
    {
        if (roster.Count == 0)
        {
            return;
        }

        // Plates are compared as they are looked up, so two that differ only in case or spacing are one.
        var (names, holders) = (new NameIndex([]), new Dictionary<string, string>());
        var listed = roster.Select(row => row.Truck.Fleet).ToHashSet();
        foreach (var fleet in city.Fleets.Where(fleet => !listed.Contains(fleet.Id)))
        {
            for (var number = 1; number <= Math.Min(fleet.Trucks, InputLimits.Trucks); number++)
            {
                holders[names.FindOrAdd(Fleet.TruckName(fleet.Id, fleet.Trucks, number))] = $"the name of a truck of the fleet '{fleet.Id}'";
            }
        }

        foreach (var (truck, place) in roster)
        {
            RequireKnown(truck.Fleet, fleets, place, name => $"the fleet {name} is not in the fleets table");
            if (!string.IsNullOrEmpty(truck.Plate) && names.FindOrAdd(truck.Plate) is var plate && !holders.TryAdd(plate, $"given in {place}"))
            {
                problems.Add(ProblemCode.Duplicate, place, $"the plate {InputText.Quote(truck.Plate)} is already {holders[plate]}");
            }
        }
    }

    private static bool MissesItsDays(Ban ban) => ban is { FromDate: { } first, UntilDate: { } last, Days.Count: > 0 }
        && !Enumerable.Range(0, last.DayNumber - first.DayNumber + 1).Take(7).Any(day => ban.Days.Contains(first.AddDays(day).DayOfWeek));

    private string? WhyIdle(Ban ban)
    {
        var shift = city.Settings.ShiftWindow();
        var named = city.Fleets.Where(fleet => string.IsNullOrEmpty(ban.Fleet) || fleet.Id == ban.Fleet);
        return ban.Power is { } power && named.All(fleet => fleet.Power != power)
                ? $"{(string.IsNullOrEmpty(ban.Fleet) ? "no fleet is" : $"the fleet '{ban.Fleet}' is not")} {Choices.Name(power)}"
            : ban.Hours.Count > 0 && !IsPaper && !ban.Hours.Any(window => window.Overlaps(shift))
                ? $"its hours lie outside the shift, {HoursText.Format(shift)}"
            : MissesItsDays(ban) ? $"none of its dates falls on {WeekdaysText.Format(ban.Days)}"
            : null;
    }

    private void RequireKnown(string? name, NameIndex known, string place, Func<string, string> cause)
    {
        if (!string.IsNullOrEmpty(name) && !known.All.Contains(name))
        {
            var hint = known.Hint(name) is { Length: > 0 } near ? near
                : known.All.Count is > 0 and <= MaxListedNames ? $"; there is only {string.Join(", ", known.All.Select(InputText.Quote))}"
                : "";
            problems.Add(ProblemCode.UnknownName, place, cause(InputText.Quote(name)) + hint);
        }
    }
}
