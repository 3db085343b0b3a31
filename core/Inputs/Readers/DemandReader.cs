using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <param name="Skipped">The rows that were set aside, each with its place and cause.</param>
internal sealed record DemandTable(string FileName, ILookup<DateOnly, Demand> Days, IReadOnlyList<string> Skipped);

/// <param name="sites">Null if their table could not be read.</param>
internal sealed class DemandReader(Table table, SiteTable? sites, Scenario city)
{
    private readonly Dictionary<string, Site> byId = city.Sites.ToDictionary(site => site.Id);
    private readonly Dictionary<(DateOnly, string, string), int> seen = [];
    private readonly HashSet<string> used = [];

    // A material is spelt as the sites have it, or else as the first row does.
    private readonly NameIndex materials = new(sites?.Materials.All ?? Enumerable.Empty<string>());

    /// <summary>Every row is checked, whichever day it is for.</summary>
    public DemandTable Read()
    {
        materials.FindOrAdd(Demand.DefaultMaterial);
        var rowProblems = city.Settings.SkipBadRows ? new ProblemList() : table.Problems;
        var rows = table.Rows(sites?.Names, rowProblems).Select(ReadRow).TakeWhile(_ => used.Count <= InputLimits.Materials).ToList();
        if (used.Count > InputLimits.Materials)
        {
            table.Problems.Add(ProblemCode.OverLimit, table.FileName, $"it names over {InputLimits.Materials} materials");
        }

        // A table that is mostly wrong is the wrong table.
        var good = rows.OfType<(DateOnly Date, Demand Row)>().ToList();
        var skipped = rowProblems == table.Problems ? [] : rowProblems.All;
        var isSalvaged = good.Count >= skipped.DistinctBy(problem => problem.Place).Count() && skipped.Count == rowProblems.ErrorCount;
        foreach (var (code, place, cause) in skipped)
        {
            table.Problems.Add(isSalvaged ? ProblemCode.RowSkipped : code, place, isSalvaged ? $"the row is skipped: {cause}" : cause);
        }

        return new DemandTable(table.FileName, good.ToLookup(row => row.Date, row => row.Row), [.. skipped.Select(problem => $"{problem}")]);
    }

    private static double? Tonnes(Row row)
    {
        row.TakeUnitFrom("unit");
        var tonnes = row.RequiredNumber("tonnes", double.MinValue, double.MaxValue);
        if (tonnes < 0 || tonnes > InputLimits.Tonnes)
        {
            row.Reject(tonnes < 0 ? ProblemCode.NegativeTonnes : ProblemCode.AbsurdTonnes, $"tonnes is {tonnes}, and must be from 0 to {InputLimits.Tonnes}");
        }

        return tonnes;
    }

    private (DateOnly Date, Demand Row)? ReadRow(Row row)
    {
        var (date, name) = (row.Date("date"), row.Text("site"));
        var site = sites is null ? null : row.Known("site", name, sites.Names, "sites");
        var material = materials.FindOrAdd(row.OptionalText("material") ?? Demand.DefaultMaterial);
        var tonnes = Tonnes(row);
        used.Add(material);
        if (site is not null && byId.GetValueOrDefault(site)?.Kind is SiteKind.Depot or SiteKind.Facility)
        {
            row.Reject(ProblemCode.WrongKind, $"'{site}' is not a production or backfill site, so it cannot have demand");
        }

        if (date is null || site is null
            || !row.RequireUnique(seen, (date.Value, site, material), () => $"the demand of '{site}' for '{material}' on {date:O}")
            || row.IsRejected || !byId.TryGetValue(site, out var known))
        {
            return null;
        }

        var demand = new Demand(site, material, tonnes!.Value);
        Plausibility.CheckDemand(row.Place, demand, known, city, table.Problems);
        return (date.Value, demand);
    }
}
