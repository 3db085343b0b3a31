using CwPipeline.Core.Verification;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Reporting;

/// <summary>
/// The tiny day with the rules of the road, and a plan written by hand. Green's electric truck takes its first break while it charges at C.
/// Grey's diesel truck takes its first before it leaves, and both take the second after they are home.
/// </summary>
internal static class RoadDay
{
    public static Ban Smog { get; } = new() { Power = Power.Diesel, Zone = "core", Hours = [new(8 * 60, 9 * 60), new(22 * 60, 24 * 60)] };

    public static Scenario Scenario(string plate = "E-1", string driver = "first driver", string carrier = "Green")
    {
        Site[] sites =
        [
            new("D", SiteKind.Depot, 0),
            new("S", SiteKind.Production, 1) { Zones = ["core"] },
            new("B", SiteKind.Backfill, 1),
            new("F", SiteKind.Facility, 1) { PollutionPerTonne = 0.4 },
            new("C", SiteKind.Charger, 1) { ServiceMinutes = 20, ChargeKw = 45 },
            new("GREYPIT", SiteKind.Production, 1) { Carrier = "Grey", ServiceMinutes = 30 },
        ];
        var settings = new Settings
        {
            ShiftHours = 3,
            MaxHaulBonus = 4,
            Breaks = [new(20, new(8 * 60 + 50, 9 * 60 + 20)), new(10, new(10 * 60 + 40, 11 * 60))],
            Traffic = [new(new(17 * 60, 19 * 60), 1.5)],
            PollutionPerKwh = 0.1,
            Co2PerKwh = 0.5,
        };
        return new Scenario(
            new DateOnly(2026, 3, 2), settings, sites,
            [
                new("electric", Power.Electric, 1, 15, 21, 200, 30, "D")
                {
                    Carrier = carrier, BatteryKwh = 50, KwhPerKmEmpty = 1, KwhPerKmLoaded = 2,
                },
                new("greyfleet", Power.Diesel, 1, 15, 15.5, 100, 60, "D") { Carrier = "Grey" },
            ],
            [new("S", "mixed", 30), new("B", "mixed", 15), new("GREYPIT", "mixed", 15)],
            new RoadTable(RoadSource.Table, [.. from a in sites from b in sites where a != b select new Road(a.Id, b.Id, 5)]))
        {
            Bans = [Smog, new() { Fleet = "greyfleet", Hours = [new(6 * 60, 7 * 60)] }, new() { Date = new DateOnly(2026, 3, 3) }],
            Trucks = [new(plate, "electric") { Driver = driver }, new("GREY-1", "greyfleet") { Driver = "grey driver" }],
        };
    }

    public static Plan Plan(string plate = "E-1") => new(
    [
        .. Tour(plate, "electric", "D S B C S F D", 0, 2, 4, 7, 9, 11),
        .. Tour("GREY-1", "greyfleet", "D GREYPIT F D", 8, 12, 14),
    ]);

    /// <summary>The day after the checker has passed it, with a bonus of 2 for each of the electric truck's loaded km.</summary>
    public static CheckedDay Checked(Scenario scenario = null, Plan plan = null)
    {
        var (day, scheme) = (scenario ?? Scenario(), new Scheme([], [new("electric", 2)]));
        return new CheckedDay(day, day.Roads, 1, scheme, CheckedPlan.Of(day, day.Roads, plan ?? Plan(), scheme, _ => 1e5), null);
    }

    /// <param name="departures">The interval in which each leg leaves.</param>
    public static IEnumerable<Order> Tour(string truck, string fleet, string stops, params int[] departures)
    {
        var sites = stops.Split(' ');
        return departures.Select((depart, at) => sites[at] is "S" or "GREYPIT"
            ? new Order(truck, fleet, at + 1, sites[at], sites[at + 1], TinyDay.At(depart), TinyDay.At(depart + 1), "mixed", 15)
            : new Order(truck, fleet, at + 1, sites[at], sites[at + 1], TinyDay.At(depart), TinyDay.At(depart + 1), null, 0));
    }
}
