using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>The valid rows of a demand table, by date.</summary>
/// <param name="Skipped">A message for each problem that <c>skipBadRows</c> passed over, with its location and cause.</param>
internal sealed record DemandTable(string FileName, ILookup<DateOnly, Demand> Days, IReadOnlyList<string> Skipped);

/// <param name="sites">Null if the sites table could not be read.</param>
/// <param name="city">The scenario's sites, fleets and settings, without demand.</param>
/// <param name="nights">The dates that a stored feed is read for, if it is one.</param>
internal sealed class DemandReader(Table table, SiteTable? sites, Scenario city, IReadOnlySet<DateOnly>? nights = null)
{
    private readonly Dictionary<string, Site> byId = city.Sites.ToDictionary(site => site.Id);
    private readonly Dictionary<(DateOnly, string, string), int> seen = [];
    private readonly HashSet<string> usedMaterials = [];

    // A material takes its spelling from the sites table, or else from the first demand row that names it.
    private readonly NameIndex materials = new(sites?.Materials.All ?? Enumerable.Empty<string>());

    /// <summary>Rows are checked whichever day they are for.</summary>
    public DemandTable Read()
    {
        materials.FindOrAdd(Demand.DefaultMaterial);
        var rowProblems = city.Settings.SkipBadRows ? new ProblemList() : table.Problems;
        var rows = table.Rows(sites?.Names, rowProblems).Select(ReadRow).TakeWhile(_ => usedMaterials.Count <= InputLimits.Materials).ToList();
        if (usedMaterials.Count > InputLimits.Materials)
        {
            table.Problems.Add(ProblemCode.OverLimit, table.FileName, $"it names over {InputLimits.Materials} materials");
        }

        // Bad rows are skipped only if they are at most half of the rows. More suggests that this is the wrong file.
        var good = rows.OfType<(DateOnly Date, Demand Row)>().ToList();
        var skipped = rowProblems == table.Problems ? [] : rowProblems.All;
        var canSkip = good.Count >= skipped.DistinctBy(problem => problem.Place).Count() && skipped.Count == rowProblems.ErrorCount;
        foreach (var (code, place, cause) in skipped)
        {
            table.Problems.Add(canSkip ? ProblemCode.RowSkipped : code, place, canSkip ? $"the row is skipped: {cause}" : cause);
        }

        return new DemandTable(table.FileName, good.ToLookup(row => row.Date, row => row.Row), [.. skipped.Select(problem => $"{problem}")]);
    }

    private static double? Tonnes(Row row)
    {
        row.TakeUnitFrom("unit");
        var tonnes = row.RequiredNumber("tonnes", double.MinValue, double.MaxValue);
        if (tonnes < 0 || tonnes > InputLimits.Tonnes)
        {
            row.Reject(
                tonnes < 0 ? ProblemCode.NegativeTonnes : ProblemCode.ExcessiveTonnes,
                $"tonnes is {tonnes}, and must be from 0 to {InputLimits.Tonnes}");
        }

        return tonnes;
    }

    private (DateOnly Date, Demand Row)? ReadRow(Row row)
    {
        var (date, name) = (row.Date("date"), row.Text("site"));
        if (IsOutdated(date, name))
        {
            return null;
        }

        var site = sites is null ? null : row.ResolveName("site", name, sites.Names, "sites");
        var material = materials.FindOrAdd(row.OptionalText("material") ?? Demand.DefaultMaterial);
        var tonnes = Tonnes(row);
        usedMaterials.Add(material);
        if (site is not null && byId.GetValueOrDefault(site)?.Kind is SiteKind.Depot or SiteKind.Facility or SiteKind.Charger)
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
        PlausibilityChecks.CheckDemand(row.Place, demand, known, city, table.Problems);
        return (date.Value, demand);
    }

    /// <summary>A stored feed's other dates may name a site that has left the setup since. That must not stop this night.</summary>
    private bool IsOutdated(DateOnly? date, string name) => date is { } day && nights?.Contains(day) == false && !city.Settings.SkipBadRows
        && byId.GetValueOrDefault(sites?.Names.Find(name) ?? "")?.Kind is not (SiteKind.Production or SiteKind.Backfill);
}
