using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion.Tables;

namespace CwPipeline.Ingestion.Readers;

internal static class DemandReader
{
    /// <summary>Every row is checked, whichever day it is for.</summary>
    public static ILookup<DateOnly, Demand> Read(Table table, IReadOnlyDictionary<string, Site> sites)
    {
        List<(DateOnly Date, Demand Demand)> rows = [];
        Dictionary<(DateOnly, string, string), int> seen = [];
        foreach (var row in table.Rows(["date", "site", "tonnes"], "material"))
        {
            var (date, site, material) = (row.Date("date"), row.Text("site"), row.OptionalText("material") ?? Demand.DefaultMaterial);
            var tonnes = row.Real("tonnes", 0, InputLimits.Tonnes);
            if (!row.IsRejected && date.Year is < 1970 or > 2200)
            {
                row.Reject($"the year {date.Year} is outside 1970 to 2200");
            }

            if (site.Length > 0 && sites.GetValueOrDefault(site)?.Kind is not (SiteKind.Production or SiteKind.Backfill))
            {
                row.Reject(sites.ContainsKey(site)
                    ? $"'{site}' is not a production or backfill site, so it cannot have demand"
                    : $"the site '{site}' is not in the sites table{Spelling.Hint(site, sites.Keys)}");
            }

            row.RequireUnique(seen, (date, site, material), $"the demand of '{site}' for '{material}' on {date:O}");
            rows.Add((date, new Demand(site, material, tonnes)));
        }

        return rows.ToLookup(row => row.Date, row => row.Demand);
    }
}
