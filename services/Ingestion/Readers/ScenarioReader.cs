using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion.Tables;
using CwPipeline.Platform;
using CwPipeline.Platform.Files;

namespace CwPipeline.Ingestion.Readers;

/// <summary>Turns a scenario's files into one checked day.</summary>
internal static class ScenarioReader
{
    /// <exception cref="BadInputException">With every problem found.</exception>
    public static Scenario Read(IReadOnlyList<NamedFile> files, DateOnly? date, Problems problems)
    {
        var settings = files.FirstOrDefault(file => InputFiles.Is(file.Name, "settings.json")) is { } json
            ? new SettingsReader(json, problems).Read(new Settings())
            : new Settings();
        var (siteTable, fleetTable, demandTable) = (Required("sites"), Required("fleets"), Required("demand"));
        var distanceTable = Find("distances");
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
        var days = DemandReader.Read(demandTable!, sitesById);
        var roads = distanceTable is null ? null : new DistanceReader(distanceTable, sitesById).Read();
        problems.ThrowIfAny();
        if (fleets.Count == 0)
        {
            throw new BadInputException($"{fleetTable!.FileName}: the table has no fleet");
        }

        var day = PickDay(demandTable!.FileName, [.. days.Select(rows => rows.Key).Order()], date);
        var scenario = new Scenario(day, settings, sites, fleets, [.. days[day]], roads);
        foreach (var material in settings.MarketFees.Keys.Except(scenario.Materials()))
        {
            problems.Warn("settings.json", $"marketFees names '{material}', which the day's demand does not hold");
        }

        return scenario;

        Table? Required(string name)
        {
            if (!files.Any(file => InputFiles.IsTable(file.Name, name)))
            {
                problems.Add($"{name}.csv", $"the scenario folder has neither this file nor {name}.xlsx");
            }

            return Find(name);
        }

        Table? Find(string name) => files.Where(file => InputFiles.IsTable(file.Name, name)).ToList() switch
        {
            [] => null,
            [var file] => Table.Read(file, problems),
            var twins => throw new BadInputException($"{twins[0].Name}: {twins[1].Name} holds the same table; keep one of them"),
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
