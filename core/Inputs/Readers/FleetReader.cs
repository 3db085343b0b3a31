using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

internal static class FleetReader
{
    private static readonly Dictionary<Power, string> Powers = new()
    {
        [Power.Diesel] = "柴油 柴油车 燃油 燃油车",
        [Power.Electric] = "ev bev battery 电动 电动车 纯电 纯电动 电",
    };

    /// <param name="sites">Null if the sites table could not be read.</param>
    public static List<Fleet> Read(Table table, SiteTable? sites)
    {
        var (fleets, seen) = (new List<Fleet>(), new Dictionary<string, int>());
        foreach (var row in table.Rows())
        {
            var id = row.Text("fleet");
            if (id.Length > 0)
            {
                row.RequireUnique(seen, id, () => $"the fleet {InputText.Quote(id)}");
            }

            fleets.Add(new Fleet(
                id,
                row.Choice("power", Powers) ?? default,
                row.IntegerOrMin("trucks", 0, InputLimits.Trucks),
                Payload(row),
                row.NumberOrMin("empty_weight_t", 0, InputLimits.VehicleTonnes),
                row.NumberOrMin("fixed_cost", 0, InputLimits.Money),
                row.NumberOrMin("driving_cost_per_hour", 0, InputLimits.Money),
                Depot(row, sites)));

            if (fleets.Count > InputLimits.Fleets || fleets.Sum(fleet => fleet.Trucks) > InputLimits.Trucks)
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
