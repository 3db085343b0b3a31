using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion.Tables;
using CwPipeline.Platform;
using CwPipeline.Platform.Files;

namespace CwPipeline.Ingestion.Readers;

/// <summary>Turns a scenario's files into one checked day. Each method throws <see cref="BadInputException"/> with every problem found.</summary>
internal static class ScenarioReader
{
    public static Scenario Read(IReadOnlyList<NamedFile> files, DateOnly? date, Problems problems)
    {
        var demandTable = Find(files, "demand", problems, isRequired: true);
        var (city, days) = ReadWith(files, demandTable, problems);
        var day = PickDay(demandTable!.FileName, [.. days.Select(rows => rows.Key).Order()], date);
        var scenario = city with { Date = day, Demand = [.. days[day]] };
        foreach (var material in city.Settings.MarketFees.Keys.Except(scenario.Materials()))
        {
            problems.Warn("settings.json", $"marketFees names '{material}', which the day's demand does not hold");
        }

        return scenario;
    }

    /// <summary>Checks all but the demand, and returns a scenario without any.</summary>
    public static Scenario ReadSetup(IReadOnlyList<NamedFile> files, Problems problems) => ReadWith(files, null, problems).City;

    /// <summary>Checks a demand table of any name against a setup, and returns its rows by date.</summary>
    public static ILookup<DateOnly, Demand> ReadFeed(IReadOnlyList<NamedFile> setup, NamedFile feed, Problems problems) =>
        ReadWith(setup, Table.Read(feed, problems), problems).Days is { Count: > 0 } days
            ? days
            : throw new BadInputException($"{feed.Name}: the table has no demand");

    private static (Scenario City, ILookup<DateOnly, Demand> Days) ReadWith(IReadOnlyList<NamedFile> files, Table? demandTable, Problems problems)
    {
        var settings = files.FirstOrDefault(file => InputFiles.Is(file.Name, "settings.json")) is { } json
            ? new SettingsReader(json, problems).Read(new Settings())
            : new Settings();
        var (siteTable, fleetTable) = (Find(files, "sites", problems, isRequired: true), Find(files, "fleets", problems, isRequired: true));
        var distanceTable = Find(files, "distances", problems, isRequired: false);
        problems.ThrowIfAny();

        // The other tables refer to the sites, so one bad site would be blamed on all of them.
        var sites = SiteReader.Read(siteTable!, needsCoordinates: distanceTable is null);
        problems.ThrowIfAny();
        var depots = sites.Where(site => site.Kind == SiteKind.Depot).Select(site => site.Id).ToList();
        if (depots.Count == 0)
        {
            throw new BadInputException($"{siteTable!.FileName}: no site is a depot, so trucks have nowhere to start");
        }

        var sitesById = sites.ToDictionary(site => site.Id);
        var fleets = FleetReader.Read(fleetTable!, depots);
        var days = demandTable is null ? Array.Empty<Demand>().ToLookup(_ => default(DateOnly)) : DemandReader.Read(demandTable, sitesById);
        var roads = distanceTable is null ? null : new DistanceReader(distanceTable, sitesById).Read();
        problems.ThrowIfAny();
        return fleets.Count > 0
            ? (new Scenario(default, settings, sites, fleets, [], roads), days)
            : throw new BadInputException($"{fleetTable!.FileName}: the table has no fleet");
    }

    private static Table? Find(IReadOnlyList<NamedFile> files, string name, Problems problems, bool isRequired)
    {
        var found = files.Where(file => InputFiles.IsTable(file.Name, name)).ToList();
        if (found is [] && isRequired)
        {
            problems.Add($"{name}.csv", $"the scenario folder has neither this file nor {name}.xlsx");
        }

        return found switch
        {
            [] => null,
            [var file] => Table.Read(file, problems),
            _ => throw new BadInputException($"{found[0].Name}: {found[1].Name} holds the same table; keep one of them"),
        };
    }

    private static DateOnly PickDay(string fileName, IReadOnlyList<DateOnly> days, DateOnly? wanted) => (days, wanted) switch
    {
        ([], _) => throw new BadInputException($"{fileName}: the table has no demand"),
        ([var only], null) => only,
        (_, { } day) when days.Contains(day) => day,
        (_, { } day) => throw new BadInputException($"{fileName}: no row is for {day:O}; its days run from {days[0]:O} to {days[^1]:O}"),
        _ => throw new BadInputException($"{fileName}: it holds {days.Count} days, from {days[0]:O} to {days[^1]:O}; pick one with --date"),
    };
}
