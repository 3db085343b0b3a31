using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion.Tables;

namespace CwPipeline.Ingestion.Readers;

internal static class FleetReader
{
    private static readonly string[] Columns =
        ["fleet", "power", "trucks", "payload_t", "empty_weight_t", "fixed_cost", "driving_cost_per_hour"];

    public static List<Fleet> Read(Table table, IReadOnlyList<string> depots)
    {
        List<Fleet> fleets = [];
        Dictionary<string, int> seen = [];
        foreach (var row in table.Rows(Columns, "depot"))
        {
            var id = row.Text("fleet");
            row.RequireUnique(seen, id, $"the fleet '{id}'");
            fleets.Add(new Fleet(
                id,
                row.Choice<Power>("power"),
                row.Whole("trucks", 0, InputLimits.TrucksPerFleet),
                Payload(row),
                row.Real("empty_weight_t", 0, 200),
                row.Real("fixed_cost", 0, InputLimits.Money),
                row.Real("driving_cost_per_hour", 0, InputLimits.Money),
                Depot(row, depots)));

            if (fleets.Count > InputLimits.Fleets)
            {
                row.Reject($"the scenario is over the limit of {InputLimits.Fleets} fleets");
                break;
            }
        }

        return fleets;
    }

    private static double Payload(Row row)
    {
        var tonnes = row.Real("payload_t", 0.1, 200);
        if (Math.Abs(tonnes - Math.Round(tonnes, 3)) > 1e-9)
        {
            row.Reject($"payload_t is {tonnes}; give it in whole kilograms, with at most three decimals");
        }

        return tonnes;
    }

    private static string Depot(Row row, IReadOnlyList<string> depots)
    {
        var depot = row.OptionalText("depot") ?? (depots is [var only] ? only : "");
        if (!depots.Contains(depot))
        {
            var cause = depot.Length == 0 ? "depot is empty" : $"depot is '{depot}'";
            row.Reject($"{cause}, and must be one of {string.Join(", ", depots)}");
        }

        return depot;
    }
}
