using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

internal static class FleetReader
{
    public static IReadOnlyDictionary<Power, string> Powers { get; } = new Dictionary<Power, string>
    {
        [Power.Diesel] = "柴油 柴油车 燃油 燃油车",
        [Power.Electric] = "ev bev battery 电动 电动车 纯电 纯电动 电",
    };

    /// <param name="sites">Null if the sites table could not be read.</param>
    /// <returns>The fleets, whose sizes are for <see cref="Sized"/> to settle.</returns>
    public static List<(Fleet Fleet, Row Row)> Read(Table table, SiteTable? sites)
    {
        var (fleets, seen, carriers) = (new List<(Fleet Fleet, Row Row)>(), new Dictionary<string, int>(), new NameIndex([]));
        foreach (var row in table.Rows())
        {
            var id = row.Text("fleet");
            if (id.Length > 0)
            {
                row.RequireUnique(seen, id, () => $"the fleet {InputText.Quote(id)}");
            }

            var fleet = new Fleet(
                id,
                row.Choice("power", Powers) ?? default,
                row.OptionalText("trucks") is null ? 0 : row.IntegerOrMin("trucks", 0, InputLimits.Trucks),
                Payload(row),
                row.NumberOrMin("empty_weight_t", 0, InputLimits.VehicleTonnes),
                row.NumberOrMin("fixed_cost", 0, InputLimits.Money),
                row.NumberOrMin("driving_cost_per_hour", 0, InputLimits.Money),
                Depot(row, sites))
            {
                CostPerKm = row.OptionalNumber("cost_per_km", 0, InputLimits.Money) ?? 0,
                Carries = row.Names("carries"),
                Carrier = row.OptionalText("carrier") is { } carrier ? carriers.FindOrAdd(carrier) : null,
                BatteryKwh = Battery(row),
                KwhPerKmEmpty = row.OptionalNumber("kwh_per_km_empty", 0, InputLimits.KwhPerKm) ?? 0,
                KwhPerKmLoaded = row.OptionalNumber("kwh_per_km_loaded", 0, InputLimits.KwhPerKm) ?? 0,
            };
            fleets.Add((fleet, row));
            if (fleets.Count > InputLimits.Fleets || fleets.Sum(each => each.Fleet.Trucks) > InputLimits.Trucks)
            {
                row.Reject(
                    ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Fleets} fleets and {InputLimits.Trucks:N0} trucks");
                break;
            }
        }

        if (table.Sheet.Body.Count == 0 || (fleets.Count == 0 && table.Problems.ErrorCount == 0))
        {
            table.Problems.Add(ProblemCode.NothingToPlan, table.FileName, "the table has no fleet");
        }

        return fleets;
    }

    /// <summary>The fleet with as many trucks as the trucks table lists for it. If that is none, its own cell must say.</summary>
    public static Fleet Sized(Fleet fleet, Row row, int listed)
    {
        var isGiven = row.OptionalText("trucks") is not null;
        if (listed == 0 && !isGiven)
        {
            row.Reject(ProblemCode.EmptyCell, "trucks is empty");
        }
        else if (listed > 0 && isGiven && !row.IsRejected && listed != fleet.Trucks)
        {
            row.Warn(ProblemCode.RosterDiffers, $"trucks is {fleet.Trucks}, but the trucks table lists {listed}, and only those are used");
        }

        return listed == 0 ? fleet : fleet with { Trucks = listed };
    }

    /// <summary>The solver adds loads up in whole kilograms, so that its sums are exact.</summary>
    public static bool IsWholeKilograms(double tonnes) => !(Math.Abs(tonnes - Math.Round(tonnes, 3)) > 1e-9);

    private static double Payload(Row row)
    {
        var tonnes = row.NumberOrMin("payload_t", InputLimits.LeastPayload, InputLimits.VehicleTonnes);
        if (!IsWholeKilograms(tonnes))
        {
            row.Reject(ProblemCode.BadNumber, $"payload_t is {tonnes}; give it in whole kilograms, with at most three decimals");
        }

        return tonnes;
    }

    /// <summary>A zero means none, as spreadsheets often have it for diesel fleets.</summary>
    private static double? Battery(Row row) => row.OptionalNumber("battery_kwh", 0, InputLimits.BatteryKwh) is > 0
        ? row.OptionalNumber("battery_kwh", InputLimits.LeastBatteryKwh, InputLimits.BatteryKwh)
        : null;

    private static string Depot(Row row, SiteTable? sites)
    {
        var depots = sites?.Sites.Where(site => site.Kind == SiteKind.Depot).Select(site => site.Id).ToList() ?? [];
        var given = row.OptionalText("depot");
        var depot = given is null ? (depots is [var only] ? only : "") : sites?.Names.Find(given) ?? given;
        if (depots.Count > 0 && !depots.Contains(depot))
        {
            row.Reject(
                given is null ? ProblemCode.EmptyCell : ProblemCode.UnknownName,
                $"depot is {(given is null ? "empty" : InputText.Quote(given))}, and must be one of {string.Join(", ", depots)}");
        }

        return depot;
    }
}
