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
                Accepts = kind == SiteKind.Facility && Odds(0.2) ? [materials[0]] : [],
                OpenHours = Odds(0.25) ? [new OpenWindow(23 * 60 + 15, 30), new OpenWindow(50, 180)] : [],
                DailyLimit = kind == SiteKind.Facility && Odds(0.25) ? random.Next(20, 90) : null,
            }),
        ];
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
            [.. scenario.Fleets.Where(fleet => fleet.Power == Power.Electric).Select(fleet => new HaulBonus(fleet.Id, random.Next(6)))]);
    }

    /// <summary>How many times as many cases as usual to try.</summary>
    public static int Effort => int.TryParse(Environment.GetEnvironmentVariable("CW_TEST_EFFORT"), out var effort) ? effort : 1;

    /// <summary>The same cases on every run. CsCheck's own sampling fixes only the first.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 2026);
        return Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _));
    }
}
