using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads a scheme's tables of fees, bonuses and charges.</summary>
/// <param name="enforcesRanges">
/// Whether a rate out of range is an input error, as in planning. Verification leaves that to the plan checker.
/// </param>
internal sealed class SchemeReader(Scenario scenario, ProblemList problems, bool enforcesRanges)
{
    private readonly NameIndex fleets = new(scenario.Fleets.Select(fleet => fleet.Id));
    private readonly NameIndex facilities = new(scenario.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id));

    /// <summary>Whether rates finer than a cent are read as they are. That is only for checking orders, which sets no fee and pays none.</summary>
    public bool AllowsFinerRates { get; init; }

    /// <param name="files">The fee table, then any tables of bonuses and charges. None means the market fee.</param>
    public Scheme Read(IReadOnlyList<NamedFile> files)
    {
        var fees = ReadFees(Rows(files.Count > 0 ? files[0] : null, Columns.Fees));
        var bonuses = ReadRates(
            Rows(Beside("bonuses"), Columns.Bonuses), "bonus_per_loaded_km", Power.Electric, "maxHaulBonus", scenario.Settings.MaxHaulBonus);
        var charges = ReadRates(
            Rows(Beside("charges"), Columns.Charges), "charge_per_km", Power.Diesel, "maxDieselCharge", scenario.Settings.MaxDieselCharge);
        problems.ThrowIfAny();
        return new Scheme(fees, bonuses.ConvertAll(row => new HaulBonus(row.Fleet, row.Rate)))
        {
            Charges = charges.ConvertAll(row => new DieselCharge(row.Fleet, row.Rate)),
        };

        IEnumerable<Row> Rows(NamedFile? file, IReadOnlyList<Column> columns) =>
            (file is null ? null : Table.Read(file, columns, scenario.Settings, problems)?.Rows(fleets)) ?? [];

        NamedFile? Beside(string table) => InputFiles.FindTable(files.Skip(1), table, problems);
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
            var facility = Name(row, "facility", facilities, "sites");
            var fee = new Fee(facility, Name(row, "fleet", fleets, "fleets"), material ?? "", ReadFee(row, facility, material));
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
    private double ReadFee(Row row, string facility, string? material)
    {
        var ((least, most), fee) = (scenario.FeeRangeAt(facility), ReadRate(row, "fee_per_tonne", -InputLimits.Money, InputLimits.Money));
        var isMarket = (material is null ? scenario.Materials() : [material]).All(each => fee == scenario.MarketFeeAt(facility, each));
        if (enforcesRanges && !isMarket && (fee < least || fee > most))
        {
            row.Reject(
                ProblemCode.OutOfRange, $"fee_per_tonne is {fee}, and must be from {least} to {most}, which minFee and maxFee set in settings.json");
        }

        return fee ?? 0;
    }

    /// <summary>Reads bonuses or charges: one rate a fleet, up to a setting's limit for fleets of one power, and zero for the others.</summary>
    private List<(string Fleet, double Rate)> ReadRates(IEnumerable<Row> rows, string column, Power power, string setting, double limit)
    {
        var (rates, seen) = (new List<(string, double)>(), new Dictionary<string, int>());
        foreach (var row in rows)
        {
            var fleet = Name(row, "fleet", fleets, "fleets");
            var isExempt = scenario.Fleets.Any(known => known.Id == fleet && known.Power != power);
            var (least, most) = enforcesRanges ? (0, isExempt ? 0 : limit) : (-InputLimits.Money, InputLimits.Money);
            var range = !enforcesRanges ? null
                : isExempt ? $"0 for {(power == Power.Electric ? "a diesel" : "an electric")} fleet"
                : $"from 0 to {most}, which {setting} sets in settings.json";
            if (!row.IsRejected)
            {
                row.RequireUnique(seen, fleet, () => $"the {column.Split('_')[0]} of '{fleet}'");
            }

            rates.Add((fleet, ReadRate(row, column, least, most, range) ?? 0));
        }

        return rates;
    }

    private double? ReadRate(Row row, string column, double least, double most, string? range = null)
    {
        // Floating-point error must not put a rate that is at its limit over it.
        var rate = row.RequiredNumber(column, least - WholeCents.Tolerance, most + WholeCents.Tolerance, range ?? $"from {least} to {most}");
        return AllowsFinerRates && rate is { } figure && !WholeCents.IsWhole(figure) ? figure : row.RequireWholeCents(column, rate);
    }
}
