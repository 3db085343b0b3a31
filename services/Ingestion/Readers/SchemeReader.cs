using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Ingestion.Tables;
using CwPipeline.Platform.Files;

namespace CwPipeline.Ingestion.Readers;

/// <param name="enforcesRanges">Planning refuses a scheme that is out of range; verifying leaves that to the checker.</param>
internal sealed class SchemeReader(Scenario scenario, Problems problems, bool enforcesRanges)
{
    /// <param name="files">The fee table, then any bonus table. None means the market fee.</param>
    public Scheme Read(IReadOnlyList<NamedFile> files)
    {
        if (files.Count > 2)
        {
            problems.Add(files[1].Name, $"{files[2].Name} holds the same table; keep one of them");
        }

        var tables = files.Select(file => Table.Read(file, problems)).ToList();
        var scheme = new Scheme(
            tables is [{ } fees, ..] ? ReadFees(fees) : [],
            tables is [_, { } bonuses] ? ReadBonuses(bonuses) : []);
        problems.ThrowIfAny();
        return scheme;
    }

    private List<Fee> ReadFees(Table table)
    {
        var facilities = scenario.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id).ToHashSet();
        var materials = scenario.Materials().ToHashSet();
        var (least, most) = Range(scenario.Settings.MinFee, scenario.Settings.MaxFee);
        List<Fee> fees = [];
        Dictionary<(string, string, string), int> seen = [];
        foreach (var row in table.Rows(["facility", "fleet", "fee_per_tonne"], "material"))
        {
            var material = SpreadsheetText.Unescape(row.OptionalText("material") ?? Demand.DefaultMaterial);
            var fee = new Fee(Name(row, "facility", facilities), FleetName(row), material, row.Real("fee_per_tonne", least, most));
            row.RequireUnique(seen, (fee.Facility, fee.Fleet, material), "this fee");
            if (materials.Add(material))
            {
                problems.Warn(row.Place, $"the day's demand holds no '{material}', so its fees have no effect");
            }

            fees.Add(fee);
        }

        return fees;
    }

    private List<HaulBonus> ReadBonuses(Table table)
    {
        List<HaulBonus> bonuses = [];
        Dictionary<string, int> seen = [];
        foreach (var row in table.Rows(["fleet", "bonus_per_loaded_km"]))
        {
            var fleet = FleetName(row);
            var isDiesel = scenario.Fleets.Any(known => known.Id == fleet && known.Power == Power.Diesel);
            var (least, most) = Range(0, isDiesel ? 0 : scenario.Settings.MaxHaulBonus);
            row.RequireUnique(seen, fleet, $"the bonus of '{fleet}'");
            bonuses.Add(new HaulBonus(fleet, row.Real("bonus_per_loaded_km", least, most)));
        }

        return bonuses;
    }

    private (double Least, double Most) Range(double least, double most) =>
        enforcesRanges ? (least, most) : (-InputLimits.Money, InputLimits.Money);

    private string FleetName(Row row) => Name(row, "fleet", [.. scenario.Fleets.Select(fleet => fleet.Id)]);

    private static string Name(Row row, string column, HashSet<string> known)
    {
        var name = SpreadsheetText.Unescape(row.Text(column));
        if (name.Length > 0 && !known.Contains(name))
        {
            row.Reject($"the scenario has no {column} '{name}'{Spelling.Hint(name, known)}");
        }

        return name;
    }
}
