using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads a scheme's fee and bonus tables.</summary>
/// <param name="enforcesRanges">
/// Whether a fee or bonus out of range is an input error, as in planning. Verification leaves that to the plan checker.
/// </param>
internal sealed class SchemeReader(Scenario scenario, ProblemList problems, bool enforcesRanges)
{
    private readonly NameIndex fleets = new(scenario.Fleets.Select(fleet => fleet.Id));
    private readonly NameIndex facilities = new(scenario.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id));

    /// <param name="files">The fee table, then any bonus table. None means the market fee.</param>
    public Scheme Read(IReadOnlyList<NamedFile> files)
    {
        if (files.Count > 2)
        {
            problems.Add(ProblemCode.DuplicateTable, files[1].Name, $"{files[2].Name} holds the same table");
        }

        var scheme = new Scheme(ReadFees(Rows(0, Columns.Fees)), ReadBonuses(Rows(1, Columns.Bonuses)));
        problems.ThrowIfAny();
        return scheme;

        IEnumerable<Row> Rows(int index, IReadOnlyList<Column> columns) =>
            (index < files.Count ? Table.Read(files[index], columns, scenario.Settings.DecimalMark, problems)?.Rows(fleets) : null) ?? [];
    }

    private static string Name(Row row, string column, NameIndex known, string table) =>
        row.ResolveName(column, row.Text(column), known, table) ?? "";

    private List<Fee> ReadFees(IEnumerable<Row> rows)
    {
        var (materials, seen) = (new NameIndex(scenario.Materials()), new Dictionary<(string, string, string), int>());
        var (least, most) = Range(scenario.Settings.MinFee, scenario.Settings.MaxFee);
        List<Fee> fees = [];
        foreach (var row in rows)
        {
            var material = SpreadsheetText.Unescape(row.OptionalText("material") ?? Demand.DefaultMaterial);
            if (materials.Find(material) is null)
            {
                row.Warn(ProblemCode.UnusedName, $"the day's demand holds no {InputText.Quote(material)}, so its fees have no effect");
            }

            var fee = new Fee(
                Name(row, "facility", facilities, "sites"), Name(row, "fleet", fleets, "fleets"), materials.FindOrAdd(material),
                row.NumberOrMin("fee_per_tonne", least, most));
            if (!row.IsRejected)
            {
                row.RequireUnique(seen, (fee.Facility, fee.Fleet, fee.Material), () => "this fee");
            }

            fees.Add(fee);
        }

        return fees;
    }

    private List<HaulBonus> ReadBonuses(IEnumerable<Row> rows)
    {
        var (bonuses, seen) = (new List<HaulBonus>(), new Dictionary<string, int>());
        foreach (var row in rows)
        {
            var fleet = Name(row, "fleet", fleets, "fleets");
            var isDiesel = scenario.Fleets.Any(known => known.Id == fleet && known.Power == Power.Diesel);
            var (least, most) = Range(0, isDiesel ? 0 : scenario.Settings.MaxHaulBonus);
            if (!row.IsRejected)
            {
                row.RequireUnique(seen, fleet, () => $"the bonus of '{fleet}'");
            }

            bonuses.Add(new HaulBonus(fleet, row.NumberOrMin("bonus_per_loaded_km", least, most)));
        }

        return bonuses;
    }

    private (double Least, double Most) Range(double least, double most) =>
        enforcesRanges ? (least, most) : (-InputLimits.Money, InputLimits.Money);
}
