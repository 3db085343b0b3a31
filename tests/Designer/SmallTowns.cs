using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Designer;

/// <summary>Days on which an exact solver can answer a whole grid of schemes.</summary>
internal static class SmallTowns
{
    /// <summary>
    /// Two sites, a near dirty facility and a far clean one, and an electric truck that is a little too dear.
    /// </summary>
    public static Scenario Town(int seed)
    {
        var random = new Random(seed);
        Site[] sites =
        [
            new("D", SiteKind.Depot, 0),
            new("S1", SiteKind.Production, 1),
            new("S2", SiteKind.Production, 1),
            new("near", SiteKind.Facility, 1) { PollutionPerTonne = 0.6 },
            new("far", SiteKind.Facility, 1) { PollutionPerTonne = 0.1 },
        ];
        return new Scenario(
            new DateOnly(2026, 3, 2),
            new Settings { ShiftHours = 2.5, GreenTolerance = 0 },
            sites,
            [new("diesel", Power.Diesel, 3, 15, 15.5, 100, 110, "D"), new("electric", Power.Electric, 1, 15, 21, random.Next(250, 400), 60, "D")],
            [new("S1", "mixed", 30), new("S2", "mixed", 15 * random.Next(1, 3))],
            new RoadTable(RoadSource.Table, [.. from a in sites from b in sites where a != b select Road(a.Id, b.Id)]));

        Road Road(string from, string to) => new(from, to, (from == "far" || to == "far" ? 6 : 1) + random.Next(40) / 10.0);
    }

    /// <summary>The same town with so many trucks out that schemes are searched on the relaxation, as in a district.</summary>
    public static Scenario BusyTown(int seed)
    {
        var town = Town(seed).WithSettings(settings => settings with { ShiftHours = 2 });
        return town with
        {
            Sites = [.. town.Sites.Select(site => site with { TrucksPerInterval = 20 * site.TrucksPerInterval })],
            Fleets = [.. town.Fleets.Select(fleet => fleet with { Trucks = 20 * fleet.Trucks })],
            Demand = [.. town.Demand.Select(row => row with { Tonnes = 20 * row.Tonnes })],
        };
    }
}
