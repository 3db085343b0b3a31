using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>
/// Reads and validates a scenario's files. It continues after an error in order to find them all, and then throws
/// <see cref="BadInputException"/>. A "city" here is a scenario without date or demand: sites, fleets, roads and settings.
/// </summary>
internal sealed class ScenarioReader(IReadOnlyList<NamedFile> files, ProblemList problems)
{
    public static Scenario Read(IReadOnlyList<NamedFile> files, DateOnly? date, ProblemList problems)
    {
        var (city, demand) = new ScenarioReader(files, problems).ReadAll();
        return DayOf(city, demand, PickDay(demand.FileName, [.. demand.Days.Select(rows => rows.Key).Order()], date), problems);
    }

    /// <summary>One scenario for each date in the demand table.</summary>
    public static IReadOnlyList<Scenario> ReadEveryDay(IReadOnlyList<NamedFile> files, ProblemList problems)
    {
        var (city, demand) = new ScenarioReader(files, problems).ReadAll();
        return [.. demand.Days.Select(rows => DayOf(city, demand, rows.Key, problems))];
    }

    /// <summary>Reads everything but the demand, and returns a scenario without any.</summary>
    public static Scenario ReadSetup(IReadOnlyList<NamedFile> files, ProblemList problems)
    {
        var (city, _) = new ScenarioReader(files, problems).ReadCity();
        problems.ThrowIfAny();
        return city;
    }

    /// <summary>Reads a demand file of any name against a setup. The setup's own warnings were reported earlier, and are not repeated.</summary>
    public static DemandTable ReadFeed(IReadOnlyList<NamedFile> setup, NamedFile feed, ProblemList problems)
    {
        var setupProblems = new ProblemList();
        var (city, sites) = new ScenarioReader(setup, setupProblems).ReadCity();
        setupProblems.ThrowIfAny();
        var demand = new ScenarioReader(setup, problems).ReadDemand(feed, city, sites);
        demand.Days.ToList().ForEach(rows => DayOf(city, demand, rows.Key, problems));
        return demand;
    }

    private static Scenario DayOf(Scenario city, DemandTable demand, DateOnly date, ProblemList problems)
    {
        var day = city with { Date = date, Demand = [.. demand.Days[date]], Notes = [.. demand.Skipped.Select(row => $"Skipped {row}")] };
        var (materials, fees) = (new NameIndex(day.Materials()), new SortedDictionary<string, double>(StringComparer.Ordinal));
        foreach (var (material, fee) in city.Settings.MarketFees)
        {
            fees[materials.Find(material) ?? material] = fee;
            if (materials.Find(material) is null)
            {
                problems.Add(ProblemCode.UnusedName, "settings.json", $"marketFees names '{material}', which the demand of {date:O} does not hold");
            }
        }

        PlausibilityChecks.CheckMaterials(demand.FileName, day, problems);
        return day with { Settings = city.Settings with { MarketFees = fees } };
    }

    private static DateOnly PickDay(string fileName, IReadOnlyList<DateOnly> days, DateOnly? wanted) => (days, wanted) switch
    {
        ([var only], null) => only,
        (_, { } day) when days.Contains(day) => day,
        (_, { } day) => throw ProblemCode.NoSuchDay.ToException(fileName, $"no row is for {day:O}; its days run from {days[0]:O} to {days[^1]:O}"),
        _ => throw ProblemCode.NoSuchDay.ToException(
            fileName, $"it holds {days.Count} days, from {days[0]:O} to {days[^1]:O}; pick one with --date"),
    };

    private (Scenario City, DemandTable Demand) ReadAll()
    {
        var (city, sites) = ReadCity();
        return (city, ReadDemand(Find("demand", isRequired: true), city, sites));
    }

    private (Scenario City, SiteTable? Sites) ReadCity()
    {
        var settings = files.FirstOrDefault(file => InputFiles.NameEquals(file.Name, "settings.json")) is { } json
            ? new SettingsReader(json, problems).Read(new Settings())
            : new Settings();
        var (siteFile, distanceFile) = (Find("sites", isRequired: true), Find("distances", isRequired: false));
        var sites = TableIn(siteFile, Columns.Sites, settings) is { } siteTable
            ? SiteReader.Read(siteTable, settings.Datum, needsCoordinates: distanceFile is null)
            : null;
        if (sites is { IsComplete: true } && sites.Sites.All(site => site.Kind != SiteKind.Depot))
        {
            problems.Add(ProblemCode.NothingToPlan, siteFile!.Name, "no site is a depot, so trucks have nowhere to start");
        }

        var fleets = TableIn(Find("fleets", isRequired: true), Columns.Fleets, settings) is { } fleetTable ? FleetReader.Read(fleetTable, sites) : [];
        var roads = distanceFile is null || sites is null ? null : new DistanceReader(sites.Names, settings.DecimalMark, problems).Read(distanceFile);
        if (roads is not null)
        {
            PlausibilityChecks.CheckRoads(distanceFile!.Name, sites!.Sites, roads, problems);
        }

        return (new Scenario(default, settings, sites?.Sites ?? [], fleets, [], roads), sites);
    }

    private DemandTable ReadDemand(NamedFile? file, Scenario city, SiteTable? sites)
    {
        var errors = problems.ErrorCount;
        var demand = TableIn(file, Columns.Demand, city.Settings) is { } table ? new DemandReader(table, sites, city).Read() : null;
        if (demand?.Days.Count == 0 && problems.ErrorCount == errors && sites is { IsComplete: true })
        {
            problems.Add(ProblemCode.NothingToPlan, demand.FileName, "the table has no demand");
        }

        problems.ThrowIfAny();
        return demand!;
    }

    private Table? TableIn(NamedFile? file, IReadOnlyList<Column> columns, Settings settings) =>
        file is null ? null : Table.Read(file, columns, settings.DecimalMark, problems);

    private NamedFile? Find(string name, bool isRequired)
    {
        var found = files.Where(file => InputFiles.IsTable(file.Name, name)).ToList();
        if (found is [] && isRequired)
        {
            problems.Add(ProblemCode.MissingTable, $"{name}.csv", $"the scenario folder has neither this file nor {name}.xlsx");
        }
        else if (found is [var first, var second, ..])
        {
            problems.Add(ProblemCode.DuplicateTable, first.Name, $"{second.Name} holds the same table");
        }

        return found.FirstOrDefault();
    }
}
