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
            (index < files.Count ? Table.Read(files[index], columns, scenario.Settings, problems)?.Rows(fleets) : null) ?? [];
    }

    private static string Name(Row row, string column, NameIndex known, string table) =>
        row.ResolveName(column, row.Text(column), known, table) ?? "";

    /// <summary>A row without a material is for every material that no other row names at that facility and fleet.</summary>
    private List<Fee> ReadFees(IEnumerable<Row> rows)
    {
        var (materials, seen) = (new NameIndex(scenario.Materials()), new Dictionary<(string, string, string?), int>());
        List<(Fee Fee, bool IsForAll)> fees = [];
        foreach (var row in rows)
        {
            var material = row.OptionalText("material") is { } text ? SpreadsheetText.Unescape(text) : null;
            if (material is not null && materials.Find(material) is null)
            {
                row.Warn(ProblemCode.UnusedName, $"the day's demand holds no {InputText.Quote(material)}, so its fees have no effect");
            }

            material = material is null ? null : materials.FindOrAdd(material);
            var fee = new Fee(
                Name(row, "facility", facilities, "sites"), Name(row, "fleet", fleets, "fleets"), material ?? "", ReadFee(row, material));
            if (!row.IsRejected)
            {
                row.RequireUnique(seen, (fee.Facility, fee.Fleet, material), () => "this fee");
            }

            fees.Add((fee, material is null));
        }

        return
        [
            .. fees.SelectMany(row => !row.IsForAll ? [row.Fee] : scenario.Materials().DefaultIfEmpty(Demand.DefaultMaterial)
                .Where(material => !seen.ContainsKey((row.Fee.Facility, row.Fee.Fleet, material)))
                .Select(material => row.Fee with { Material = material })),
        ];
    }

    /// <summary>The market fee is always allowed, since it is what an unlisted fee would be.</summary>
    private double ReadFee(Row row, string? material)
    {
        var (settings, fee) = (scenario.Settings, row.RequiredNumber("fee_per_tonne", -InputLimits.Money, InputLimits.Money));
        var isMarket = (material is null ? scenario.Materials() : [material]).All(each => fee == settings.MarketFeeOf(each));
        if (enforcesRanges && !isMarket && (fee < settings.MinFee || fee > settings.MaxFee))
        {
            row.Reject(
                ProblemCode.OutOfRange,
                $"fee_per_tonne is {fee}, and must be from {settings.MinFee} to {settings.MaxFee}, which minFee and maxFee set in settings.json");
        }

        return fee ?? 0;
    }

    private List<HaulBonus> ReadBonuses(IEnumerable<Row> rows)
    {
        var (bonuses, seen) = (new List<HaulBonus>(), new Dictionary<string, int>());
        foreach (var row in rows)
        {
            var fleet = Name(row, "fleet", fleets, "fleets");
            var isDiesel = scenario.Fleets.Any(known => known.Id == fleet && known.Power == Power.Diesel);
            var (least, most) = Range(0, isDiesel ? 0 : scenario.Settings.MaxHaulBonus);
            var range = !enforcesRanges ? null : isDiesel ? "0 for a diesel fleet" : $"from 0 to {most}, which maxHaulBonus sets in settings.json";
            if (!row.IsRejected)
            {
                row.RequireUnique(seen, fleet, () => $"the bonus of '{fleet}'");
            }

            bonuses.Add(new HaulBonus(fleet, row.RequiredNumber("bonus_per_loaded_km", least, most, range) ?? 0));
        }

        return bonuses;
    }

    private (double Least, double Most) Range(double least, double most) =>
        enforcesRanges ? (least, most) : (-InputLimits.Money, InputLimits.Money);
}
