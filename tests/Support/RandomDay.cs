using CsCheck;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Tests.Support;

/// <summary>Small scenarios that mix every feature of the model, and that an exact solver finishes at once.</summary>
internal static class RandomDay
{
    private static readonly double[] Payloads = [10, 12, 15, 15.5];

    public static Scenario Scenario(int seed)
    {
        var random = new Random(seed);
        string[] materials = Odds(0.3) ? ["inert", "hazardous"] : ["mixed"];
        var sites = Many(1, 2, "D", SiteKind.Depot).Concat(Many(1, 3, "S", SiteKind.Production))
            .Concat(Many(0, 2, "B", SiteKind.Backfill)).Concat(Many(Odds(0.1) ? 0 : 1, 2, "F", SiteKind.Facility)).ToList();
        var depots = sites.Where(site => site.Kind == SiteKind.Depot).ToList();
        var settings = new Settings
        {
            ShiftStart = new TimeOnly(23, 0),
            ShiftHours = random.Next(4, 7) / 2.0,
            Rules = Odds(0.4) ? RuleSet.Paper : RuleSet.Operations,
            SurplusTolerance = Odds(0.3) ? 0.3 : 0,
            HaulPricePerTonne = Odds(0.2) ? 4 : 25,
            MaxHaulBonus = 5,
            MaxDieselCharge = 4,
        };
        return new Scenario(
            new DateOnly(2026, 3, 2),
            settings,
            sites,
            [
                .. Enumerable.Range(1, random.Next(1, 4)).Select(number => new Fleet(
                    $"fleet{number}", Odds(0.5)
                        ? Power.Electric
                    : Power.Diesel, random.Next(Odds(0.1) ? 0 : 2, 6), Payloads[random.Next(Payloads.Length)],
                    15, random.Next(0, 400), random.Next(30, 130), depots[random.Next(depots.Count)].Id)),
            ],
            [
                .. from site in sites
                   where site.Kind is SiteKind.Production or SiteKind.Backfill
                   from material in materials
                   select new Demand(site.Id, material, Odds(0.1) ? 0 : random.Next(5, 50) / (double)materials.Length),
            ],
            new RoadTable(RoadSource.Table,
            [
                .. from a in sites
                   from b in sites
                   where a != b && !Odds(0.06)
                   select new Road(a.Id, b.Id, Odds(0.05) ? 0 : random.Next(10, 140) / 10.0, Odds(0.2) ? random.Next(0, 35) : null),
            ]));

        bool Odds(double odds) => random.NextDouble() < odds;

        List<Site> Many(int least, int most, string prefix, SiteKind kind) =>
        [
            .. Enumerable.Range(1, random.Next(least, most + 1)).Select(number => new Site($"{prefix}{number}", kind, random.Next(1, 3))
            {
                PollutionPerTonne = random.Next(0, 7) / 10.0,
                MarketFee = kind == SiteKind.Facility && seed % 3 == number ? 2.5 : null,
                Accepts = kind == SiteKind.Facility && Odds(0.2) ? [materials[0]] : [],
                OpenHours = Odds(0.25) ? [new OpenWindow(23 * 60 + 15, 30), new OpenWindow(50, 180)] : [],
                DailyLimit = kind == SiteKind.Facility && Odds(0.25) ? random.Next(20, 90) : null,
            }),
        ];
    }

    /// <summary>
    /// A small random day on which each rule of the road is on or off at random, with values that bind. It has fewer sites and trucks
    /// than <see cref="Scenario"/>, because the exact model follows each truck with a battery by itself.
    /// </summary>
    public static Scenario OnTheRoad(int seed)
    {
        var (day, random) = (Scenario(seed), new Random(~seed));
        var (start, minutes) = (23 * 60, (int)(day.Settings.ShiftHours * 60));
        var isPaper = day.Settings.Rules == RuleSet.Paper && Odds(0.35);
        var (hasBatteries, hasService, hasCarriers) = (!isPaper && Odds(0.7), Odds(0.5), Odds(0.3));
        var fleets = day.Fleets.Take(2).Select((fleet, index) => Equip(fleet, hasBatteries && (index == 0 || Odds(0.15)))).ToList();
        var chargers = Enumerable.Range(1, hasBatteries && Odds(0.85) ? random.Next(1, 3) : 0)
            .Select(number => new Site($"C{number}", SiteKind.Charger, Odds(0.75) ? 1 : 2)
            {
                ChargeKw = Odds(0.3) ? 1000 : random.Next(40, 160),
                OpenHours = Odds(0.15) ? [Window(35, minutes)] : [],
            }).ToList();
        var sites = day.Sites.Where(site => site.Id is not ("S3" or "B2")).Concat(chargers).Select(site => site with
        {
            ServiceMinutes = hasService && site.Kind != SiteKind.Depot && Odds(0.35) ? random.Next(5, 26) : null,
            Zones = Odds(0.35) ? ["core"] : Odds(0.2) ? ["ring", "core"] : Odds(0.3) ? ["ring"] : [],
            Carrier = hasCarriers && site.Kind is SiteKind.Production or SiteKind.Facility && Odds(0.5) ? Any(fleets).Carrier : null,
        }).ToList();
        var ids = sites.Select(site => site.Id).ToHashSet();
        return (day with
        {
            Settings = day.Settings with
            {
                Rules = isPaper ? RuleSet.Paper : RuleSet.Operations,
                Breaks = isPaper || Odds(0.35) ? []
                    : Odds(0.6) ? [Break(30, minutes - 20)]
                    : [Break(10, minutes / 2), Break(minutes / 2, minutes + 10)],
                Traffic = Some(0.5, () => new TrafficPeriod(AnyWindow(60), random.Next(11, 23) / 10.0)),
                BatteryReserve = Odds(0.5) ? 0.1 : random.Next(0, 3) / 8.0,
                PollutionPerKwh = Odds(0.5) ? random.Next(1, 30) / 100.0 : 0,
            },
            Sites = sites,
            Fleets = fleets,
            Demand = [.. day.Demand.Where(row => ids.Contains(row.Site)).Select(row => row with { Tonnes = Math.Round(row.Tonnes * 0.6, 1) })],
            Roads = new RoadTable(RoadSource.Table,
            [
                .. day.Roads.Roads.Where(road => ids.Contains(road.From) && ids.Contains(road.To)),
                .. from a in sites
                   from b in sites
                   where a != b && (a.Kind == SiteKind.Charger || b.Kind == SiteKind.Charger) && !Odds(0.06)
                   select new Road(a.Id, b.Id, Odds(0.15) ? 0 : random.Next(5, 60) / 10.0),
            ]),
            Bans = Some(0.5, () => new Ban
            {
                Hours = Odds(0.25) ? [AnyWindow(25), AnyWindow(25)] : [AnyWindow(45)],
                Zone = Odds(0.2) ? null : Any(sites.SelectMany(site => site.Zones).DefaultIfEmpty().ToList()),
                Fleet = Odds(0.3) ? Any(fleets).Id : null,
                Power = Odds(0.3) ? Any(fleets).Power : null,
                Date = Odds(0.7) ? null : day.Date.AddDays(Odds(0.7) ? 0 : 1),
            }),
            Trucks =
            [
                .. from fleet in fleets
                   where Odds(0.3)
                   from number in Enumerable.Range(0, fleet.Trucks + 1)
                   select new Truck($"川A{fleet.Id[^1]}00{number}", fleet.Id) { OutOfService = number == fleet.Trucks / 2 ? [day.Date] : [] },
            ],
        }).WithTrucksInService();

        bool Odds(double odds) => random.NextDouble() < odds;

        T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

        List<T> Some<T>(double odds, Func<T> make) => [.. Enumerable.Range(0, Odds(odds) ? random.Next(1, 3) : 0).Select(_ => make())];

        OpenWindow Window(int from, int until) => new((start + from) % 1440, (start + until) % 1440);

        OpenWindow AnyWindow(int longest)
        {
            var (from, length, grid) = (random.Next(-10, minutes), random.Next(10, longest + 1), Odds(0.5) ? 10 : 1);
            return Window(from / grid * grid, (from / grid + length / grid) * grid);
        }

        DriverBreak Break(int earliest, int latest)
        {
            var (length, grid) = (Odds(0.6) ? 10 * random.Next(1, 3) : random.Next(5, 26), Odds(0.5) ? 10 : 1);
            var opens = (random.Next(earliest, latest - 35) + grid - 1) / grid * grid;
            return new DriverBreak(length, Window(opens, Math.Min(latest, opens + length + random.Next(0, 45) / grid * grid)));
        }

        Fleet Equip(Fleet fleet, bool hasBattery)
        {
            var isElectric = hasBattery || fleet.Power == Power.Electric;
            return fleet with
            {
                Power = isElectric ? Power.Electric : Power.Diesel,
                Trucks = hasBattery ? Math.Min(fleet.Trucks, random.Next(2, 4)) : fleet.Trucks,
                CostPerKm = Odds(0.5) ? random.Next(1, 40) / 10.0 : 0,
                Carries = day.Materials().Count > 1 && Odds(0.35) ? [Any(day.Materials())] : [],
                Carrier = hasCarriers && Odds(0.8) ? $"carrier{fleet.Id[^1]}" : null,
                BatteryKwh = hasBattery ? random.Next(25, 60) : null,
                KwhPerKmEmpty = isElectric ? random.Next(8, 14) / 10.0 : 0,
                KwhPerKmLoaded = isElectric ? random.Next(14, 22) / 10.0 : 0,
            };
        }
    }

    public static Scheme Scheme(Scenario scenario, int seed)
    {
        var random = new Random(seed);
        return new Scheme(
            [
                .. from site in scenario.Sites
                   where site.Kind == SiteKind.Facility
                   from fleet in scenario.Fleets
                   from material in scenario.Materials()
                   where random.Next(2) == 0
                   select new Fee(site.Id, fleet.Id, material, random.Next(-500, 501) / 100.0),
            ],
            [.. scenario.Fleets.Where(fleet => fleet.Power == Power.Electric).Select(fleet => new HaulBonus(fleet.Id, random.Next(6)))])
        {
            Charges = [.. scenario.Fleets.Where(fleet => fleet.Power == Power.Diesel).Select(fleet => new DieselCharge(fleet.Id, random.Next(5)))],
        };
    }

    /// <summary>The usual number of seeds, or as many as <c>CW_TEST_SEEDS</c> asks for.</summary>
    public static IEnumerable<int> Seeds(int usual) =>
        Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("CW_TEST_SEEDS"), out var count) ? count : usual);

    /// <summary>How many times as many cases as usual to try.</summary>
    public static int Effort => int.TryParse(Environment.GetEnvironmentVariable("CW_TEST_EFFORT"), out var effort) ? effort : 1;

    /// <summary>The same cases on every run. CsCheck's own sampling fixes only the first.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 2026);
        return Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _));
    }
}
