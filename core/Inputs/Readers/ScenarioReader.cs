using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>
/// Reads and validates a scenario's files. It continues after an error in order to find them all, and then throws
/// <see cref="BadInputException"/>. A "city" here is a scenario without date or demand: sites, fleets, trucks, bans, roads and settings.
/// </summary>
/// <param name="stored">
/// Those of the files that a stored setup holds. Release 0.2.0 took rates finer than a cent, and its setups must go on giving orders, so
/// such rates are read as its notices printed them.
/// </param>
internal sealed class ScenarioReader(IReadOnlyList<NamedFile> files, ProblemList problems, IReadOnlyList<NamedFile>? stored = null)
{
    /// <param name="isNight">Whether the files are a stored setup and a stored feed, which may be older than the setup.</param>
    public static Scenario Read(IReadOnlyList<NamedFile> files, DateOnly? date, ProblemList problems, bool isNight = false)
    {
        var (city, demand) = new ScenarioReader(files, problems, isNight ? files : null).ReadAll(isNight && date is { } night ? [night] : null);
        return DayOf(city, demand, PickDay(demand.FileName, [.. demand.Days.Select(rows => rows.Key).Order()], date), problems);
    }

    /// <summary>One scenario for each date in the demand table.</summary>
    public static IReadOnlyList<Scenario> ReadEveryDay(IReadOnlyList<NamedFile> files, ProblemList problems) => ReadCityAndDays(files, problems).Days;

    /// <summary>The city, and a scenario for each date in the demand table.</summary>
    public static (Scenario City, IReadOnlyList<Scenario> Days) ReadCityAndDays(IReadOnlyList<NamedFile> files, ProblemList problems)
    {
        var (city, demand) = new ScenarioReader(files, problems).ReadAll();
        return (city, [.. demand.Days.Select(rows => DayOf(city, demand, rows.Key, problems))]);
    }

    /// <summary>The days that a tariff is designed for, in order.</summary>
    public static IReadOnlyList<Scenario> ReadPeriod(IReadOnlyList<NamedFile> files, ProblemList problems)
    {
        var (city, demand) = new ScenarioReader(files, problems).ReadAll();
        return PeriodOf(city, demand, problems);
    }

    /// <inheritdoc cref="ReadPeriod"/>
    public static IReadOnlyList<Scenario> PeriodOf(Scenario city, DemandTable demand, ProblemList problems) => demand.Days.Count > InputLimits.Dates
        ? throw ProblemCode.OverLimit.ToException(demand.FileName, $"it holds {demand.Days.Count:N0} dates, over the limit of {InputLimits.Dates}")
        : [.. demand.Days.OrderBy(rows => rows.Key).Select(rows => DayOf(city, demand, rows.Key, problems))];

    /// <summary>Reads everything but the demand, and returns a scenario without any.</summary>
    /// <param name="stored">The files of the stored setup that these are a change to, if any.</param>
    public static Scenario ReadSetup(IReadOnlyList<NamedFile> files, ProblemList problems, IReadOnlyList<NamedFile>? stored = null)
    {
        var (city, _) = new ScenarioReader(files, problems, stored).ReadCity();
        problems.ThrowIfAny();
        return city;
    }

    /// <summary>Reads a setup again. Its warnings were reported when it was stored.</summary>
    public static Scenario ReadStoredSetup(IReadOnlyList<NamedFile> files) => ReadSetup(files, new ProblemList(), stored: files);

    /// <summary>Reads a demand file of any name against a setup. The setup's own warnings were reported earlier, and are not repeated.</summary>
    public static DemandTable ReadFeed(IReadOnlyList<NamedFile> setup, NamedFile feed, ProblemList problems)
    {
        var setupProblems = new ProblemList();
        var (city, sites) = new ScenarioReader(setup, setupProblems, stored: setup).ReadCity();
        setupProblems.ThrowIfAny();
        var demand = new ScenarioReader(setup, problems).ReadDemand(feed, city, sites);
        demand.Days.ToList().ForEach(rows => DayOf(city, demand, rows.Key, problems));
        return demand;
    }

    /// <summary>The problems that each stored feed would have on these of its nights, under a valid setup.</summary>
    public static IEnumerable<ProblemList> CheckFeeds(IReadOnlyList<NamedFile> setup, IEnumerable<(NamedFile File, HashSet<DateOnly> Nights)> feeds)
    {
        var (city, sites) = new ScenarioReader(setup, new ProblemList(), stored: setup).ReadCity();
        foreach (var (file, nights) in feeds)
        {
            var problems = new ProblemList();
            try
            {
                var demand = new ScenarioReader(setup, problems).ReadDemand(file, city, sites, nights);
                foreach (var night in nights.Order())
                {
                    DayOf(city, demand, PickDay(file.Name, [.. demand.Days.Select(rows => rows.Key).Order()], night), problems);
                }
            }
            catch (BadInputException error)
            {
                // Reading has recorded its own errors. A date that has lost all its rows to skipBadRows is only thrown.
                if (problems.ErrorCount == 0)
                {
                    problems.Add(ProblemCode.NoSuchDay, file.Name, error.Problems[0].Cause);
                }
            }

            yield return problems;
        }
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
        day = day.WithTrucksInService().WithBreaksOnTheClock();
        day = day with
        {
            Settings = day.Settings with { MarketFees = fees },
            Fleets = [.. day.Fleets.Select(fleet => fleet.Carries.Count == 0
                ? fleet
                : fleet with { Carries = [.. fleet.Carries.Select(material => materials.Find(material) ?? material).Distinct()] })],
            Bans = [.. city.Bans.Where(ban => BanCalendar.MayReach(ban, date))],
        };
        PlausibilityChecks.CheckHauliers(demand.FileName, day, problems);
        return day;
    }

    private static DateOnly PickDay(string fileName, IReadOnlyList<DateOnly> days, DateOnly? wanted) => (days, wanted) switch
    {
        ([var only], null) => only,
        (_, { } day) when days.Contains(day) => day,
        (_, { } day) => throw ProblemCode.NoSuchDay.ToException(fileName, $"no row is for {day:O}; its days run from {days[0]:O} to {days[^1]:O}"),
        _ => throw ProblemCode.NoSuchDay.ToException(
            fileName, $"it holds {days.Count} days, from {days[0]:O} to {days[^1]:O}; pick one with --date"),
    };

    private (Scenario City, DemandTable Demand) ReadAll(HashSet<DateOnly>? nights = null)
    {
        var (city, sites) = ReadCity();
        return (city, ReadDemand(Find("demand", isRequired: true), city, sites, nights));
    }

    private (Scenario City, SiteTable? Sites) ReadCity()
    {
        var settings = files.FirstOrDefault(file => InputFiles.NameEquals(file.Name, "settings.json")) is { } json
            ? new SettingsReader(json, problems) { IsStored = IsStored(json) }.Read(new Settings())
            : new Settings();
        var (siteFile, distanceFile) = (Find("sites", isRequired: true), Find("distances", isRequired: false));
        var sites = TableIn(siteFile, Columns.Sites, settings) is { } siteTable
            ? SiteReader.Read(siteTable, settings.Datum, needsCoordinates: distanceFile is null, IsStored(siteFile!))
            : null;
        if (sites is { IsComplete: true } && sites.Sites.All(site => site.Kind != SiteKind.Depot))
        {
            problems.Add(ProblemCode.NothingToPlan, siteFile!.Name, "no site is a depot, so trucks have nowhere to start");
        }

        var city = WithFleets(new Scenario(default, settings, sites?.Sites ?? [], [], [], null), sites);

        // Without all the sites and fleets, a ban's names would be reported as unknown, so only the header is checked.
        var banFile = Find("bans", isRequired: false);
        if (banFile is not null && sites is { IsComplete: true } && city.Fleets.Count > 0)
        {
            city = city with { Bans = new BanReader(city, problems).Read(banFile, IsStored(banFile)) };
        }
        else
        {
            TableIn(banFile, Columns.Bans, settings);
        }

        var roads = distanceFile is null || sites is null ? null : new DistanceReader(sites.Names, settings, problems).Read(distanceFile);
        if (roads is not null)
        {
            PlausibilityChecks.CheckRoads(distanceFile!.Name, sites!.Sites, roads, problems);
        }

        return (city with { Roads = roads }, sites);
    }

    /// <summary>Adds the fleets and their trucks, and checks them and the sites against each other.</summary>
    private Scenario WithFleets(Scenario city, SiteTable? sites)
    {
        var (fleetFile, truckFile) = (Find("fleets", isRequired: true), Find("trucks", isRequired: false));
        var fleetTable = TableIn(fleetFile, truckFile is null ? Columns.Fleets : Columns.ListedFleets, city.Settings);
        var fleets = fleetTable is null ? [] : FleetReader.Read(fleetTable, sites);
        var truckTable = TableIn(truckFile, Columns.Trucks, city.Settings);
        var trucks = truckTable is null ? [] : TruckReader.Read(truckTable, new NameIndex(fleets.Select(each => each.Fleet.Id)));
        if (fleets.Count == 0 || (truckFile is not null && truckTable is null))
        {
            return city with { Fleets = fleets.ConvertAll(each => each.Fleet) };
        }

        var carriers = new NameIndex(fleets.Select(each => each.Fleet.Carrier).OfType<string>());
        city = city with
        {
            Sites = [.. city.Sites.Select(site => site.Carrier is { } name ? site with { Carrier = carriers.Find(name) ?? name } : site)],
            Fleets = fleets.ConvertAll(each => FleetReader.Sized(each.Fleet, each.Row, trucks.Count(row => row.Truck.Fleet == each.Fleet.Id))),
            Trucks = trucks.ConvertAll(each => each.Truck),
        };
        if (truckFile is not null && city.Fleets.Sum(fleet => fleet.Trucks) > InputLimits.Trucks)
        {
            problems.Add(ProblemCode.OverLimit, truckFile.Name, $"the scenario is over the limit of {InputLimits.Trucks:N0} trucks");
        }

        // A rejected row holds placeholders, which would only cause further errors.
        var checks = new RuleChecks(city, problems);
        city.Sites.Where(site => !sites!.Rows[site.Id].IsRejected).ToList().ForEach(site => checks.Check(site, sites!.Rows[site.Id].Place));
        fleets.FindAll(each => !each.Row.IsRejected).ForEach(each => checks.Check(each.Fleet, each.Row.Place));
        checks.Check(trucks.ConvertAll(each => (each.Truck, each.Row.Place)));
        return city;
    }

    private DemandTable ReadDemand(NamedFile? file, Scenario city, SiteTable? sites, HashSet<DateOnly>? nights = null)
    {
        var errors = problems.ErrorCount;
        var demand = file is not null && Sheet.Read(file, city.Settings, DateColumns.Score, problems) is { } sheet
            && DateColumns.Unpivot(sheet, city.Settings, sites?.Names, problems) is { } rows
            && Table.Of(rows, Columns.Demand, city.Settings, problems) is { } table
                ? new DemandReader(table, sites, city, nights).Read()
                : null;
        if (demand?.Days.Count == 0 && problems.ErrorCount == errors && sites is { IsComplete: true })
        {
            problems.Add(ProblemCode.NothingToPlan, demand.FileName, "the table has no demand");
        }

        problems.ThrowIfAny();
        var fleetsFile = files.First(each => InputFiles.IsTable(each.Name, "fleets")).Name;
        PlausibilityChecks.CheckCarries(fleetsFile, city, demand!.Days.SelectMany(rows => rows), problems);
        return demand;
    }

    private bool IsStored(NamedFile file) => stored?.Contains(file) == true;

    private Table? TableIn(NamedFile? file, IReadOnlyList<Column> columns, Settings settings) =>
        file is null ? null : Table.Read(file, columns, settings, problems);

    private NamedFile? Find(string name, bool isRequired)
    {
        var found = InputFiles.FindTable(files, name, problems);
        if (found is null && isRequired)
        {
            problems.Add(ProblemCode.MissingTable, $"{name}.csv", $"the scenario folder has neither this file nor {name}.xlsx");
        }

        return found;
    }
}
