using System.Globalization;

namespace CwPipeline.Benchmarks;

/// <summary>Makes a scenario folder from a seed. The defaults have the paper's size, prices and tonnages.</summary>
internal sealed partial record SyntheticDistrict(int Seed)
{
    public const string Date = "2026-03-02";

    private const double KmPerDegree = 111.2;
    private const double Latitude = 30.57;
    private const double Longitude = 104.27;

    public static IReadOnlyDictionary<string, SyntheticDistrict> Kinds { get; } = new Dictionary<string, SyntheticDistrict>
    {
        ["small"] = new(1) { Productions = 3, Backfills = 1, Facilities = 2, ElectricTrucks = 3, DieselTrucks = 10, MeanTonnes = 130 },
        ["district"] = new(1),
        ["bonus"] = new(1) { MaxHaulBonus = 10 },
        ["paper-rules"] = new(1) { Rules = "paper" },
        ["small-prices"] = new(1) { PriceScale = 0.01 },
        ["odd-payloads"] = new(1) { ElectricPayload = 12, DieselPayload = 15.5 },
        ["fine-grid"] = new(1) { IntervalMinutes = 5 },
        ["far-flung"] = new(1) { Productions = 26, Backfills = 4, Facilities = 8, Extent = 4, MeanTonnes = 110, Scatter = 0.7, HaulPrice = 45 },
        ["few-loads"] = new(1) { Productions = 40, Backfills = 10, MeanTonnes = 40, Scatter = 0.5 },
        ["many-materials"] = new(1) { Facilities = 6, Materials = 6, Scatter = 0.4 },
        ["many-payloads"] = new(1) { MorePayloads = [8, 12.5, 18, 22] },
        ["tight-fleet"] = new(1) { DieselTrucks = 62, MeanTonnes = 800 },
        ["tight-bays"] = new(1) { MeanTonnes = 620, BayShare = 0.5 },
        ["unmeetable"] = new(1) { ElectricTrucks = 6, DieselTrucks = 14, MeanTonnes = 300, Scatter = 0.5 },
        ["road-rules"] = new(1) { HasRoadRules = true, HasBatteries = false, MeanTonnes = 630, ElectricPayload = 12 },
        ["city"] = new(1) { Productions = 170, Backfills = 100, Facilities = 30, ElectricTrucks = 300, DieselTrucks = 2100 },
        ["month"] = new(1) { Dates = 28, MeanTonnes = 650 },
        ["real-district"] = new(1) { HasRoadRules = true, MeanTonnes = 630, ElectricPayload = 12, MaxHaulBonus = 10 },
        ["real-city"] = new(1)
        {
            HasRoadRules = true,
            HasCarriers = true,
            MeanTonnes = 630,
            ElectricPayload = 12,
            MaxHaulBonus = 10,
            Productions = 170,
            Backfills = 100,
            Facilities = 30,
            ElectricTrucks = 300,
            DieselTrucks = 2100,
        },
    };

    public int Productions { get; init; } = 17;

    public int Backfills { get; init; } = 10;

    public int Facilities { get; init; } = 3;

    public int ElectricTrucks { get; init; } = 30;

    public int DieselTrucks { get; init; } = 210;

    public double ElectricPayload { get; init; } = 10;

    public double DieselPayload { get; init; } = 15;

    public double MeanTonnes { get; init; } = 900;

    /// <summary>The standard deviation of a demand row, as a share of its mean.</summary>
    public double Scatter { get; init; } = 1 / 9.0;

    /// <summary>Multiplies every distance.</summary>
    public double Extent { get; init; } = 1;

    /// <summary>Multiplies every site's bays.</summary>
    public double BayShare { get; init; } = 1;

    public double HaulPrice { get; init; } = 25;

    /// <summary>With more than one, each production site has three of them, and each backfill site one.</summary>
    public int Materials { get; init; } = 1;

    /// <summary>Adds a fleet of 20 diesel trucks for each.</summary>
    public IReadOnlyList<double> MorePayloads { get; init; } = [];

    /// <summary>Multiplies every price and cost.</summary>
    public double PriceScale { get; init; } = 1;

    public double MaxHaulBonus { get; init; }

    public int IntervalMinutes { get; init; } = 10;

    public double ShiftHours { get; init; } = 10;

    public string Rules { get; init; } = "operations";

    public void WriteTo(string folder)
    {
        var random = new Random(Seed);
        var sites = PlaceSites(random);
        Directory.CreateDirectory(folder);
        if (HasRoadRules)
        {
            WriteWithRoadRules(folder, sites, random);
            return;
        }

        if (Dates > 1)
        {
            WritePeriod(folder, sites, random);
            return;
        }

        Write(folder, "sites.csv", "site,kind,lat,lon,trucks_per_interval,pollution_per_tonne", sites.Select(site => SiteRow(site, Bays(site))));
        Write(folder, "fleets.csv", "fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour",
        [
            $"electric,electric,{ElectricTrucks},{ElectricPayload},21,{Price(750)},{Price(57)}",
            $"diesel,diesel,{DieselTrucks},{DieselPayload},15.5,{Price(550)},{Price(117)}",
            .. MorePayloads.Select(FormattableString (payload) =>
                $"diesel-{payload}t,diesel,20,{payload},{8 + payload / 2},{Price(250 + 21 * payload)},{Price(57 + 4.2 * payload)}"),
        ]);
        Write(folder, "demand.csv", "date,site,material,tonnes", sites
            .Where(site => site.Kind is "production" or "backfill")
            .SelectMany(site => DemandRows(site, random)));
        WriteDistances(folder, sites, random);
        File.WriteAllText(Path.Combine(folder, "settings.json"), string.Create(CultureInfo.InvariantCulture, $$"""
            {
              "shiftHours": {{ShiftHours}},
              "intervalMinutes": {{IntervalMinutes}},
              "haulPricePerTonne": {{Price(HaulPrice)}},
              "marketFee": {{Price(5)}},
              "minFee": {{Price(-5)}},
              "maxFee": {{Price(5)}},
              "maxHaulBonus": {{Price(MaxHaulBonus)}},
              "rules": "{{Rules}}"
            }

            """));
    }

    private static void Write(string folder, string name, string header, IEnumerable<FormattableString> rows) =>
        File.WriteAllText(Path.Combine(folder, name), string.Join('\n', [header, .. rows.Select(FormattableString.Invariant), ""]));

    private static void WriteDistances(string folder, List<Place> sites, Random random) => Write(folder, "distances.csv", "from,to,km", sites
        .SelectMany(from => sites.Where(to => to != from), FormattableString (from, to) => $"{from.Id},{to.Id},{RoadKm(from, to, random):0.00}"));

    /// <summary>Sites gather in clusters, over an area that grows with their number.</summary>
    private List<Place> PlaceSites(Random random)
    {
        var count = Productions + Backfills + Facilities;
        var radius = 6 * Extent * Math.Max(0.7, Math.Sqrt(count / 30.0));
        var clusters = Enumerable.Range(0, 2 + count / 12).Select(_ => (X: Within(radius), Y: Within(radius))).ToArray();
        return
        [
            new Place("DEPOT", "depot", 0, Within(2), Within(2)),
            .. Enumerable.Range(1, Facilities).Select(number => new Place($"P{number}", "facility", number, Within(radius), Within(radius))),
            .. Enumerable.Range(1, Productions).Select(number => InCluster("S", "production", number)),
            .. Enumerable.Range(1, Backfills).Select(number => InCluster("D", "backfill", number)),
        ];

        double Within(double km) => km * (2 * random.NextDouble() - 1);

        Place InCluster(string prefix, string kind, int number)
        {
            var (x, y) = clusters[random.Next(clusters.Length)];
            return new Place(prefix + number, kind, number, x + 2 * Extent * Normal(random), y + 2 * Extent * Normal(random));
        }
    }

    private IEnumerable<FormattableString> DemandRows(Place site, Random random)
    {
        var count = Materials > 1 && site.Kind == "production" ? 3 : 1;
        return Enumerable.Range(site.Number, count).Select(number => Materials == 1 ? "mixed" : $"material-{1 + number % Materials}")
            .Select(FormattableString (material) =>
                $"{Date},{site.Id},{material},{Math.Max(5, Math.Round(MeanTonnes / count * (1 + Scatter * Normal(random))))}");
    }

    private int? Bays(Place site) =>
        site.Kind == "depot" ? null : (int)Math.Ceiling(BayShare * (site.Kind == "production" ? 2 : 3) * IntervalMinutes / 10.0);

    private static FormattableString SiteRow(Place site, int? bays)
    {
        var (latitude, longitude) = (Latitude + site.Y / KmPerDegree, Longitude + site.X / KmPerDegree / double.CosPi(Latitude / 180));
        double? pollution = site.Kind == "facility" ? 0.2 * (1 + (site.Number - 1) % 3) : null;
        return $"{site.Id},{site.Kind},{latitude:0.000000},{longitude:0.000000},{bays},{pollution:0.0}";
    }

    private double Price(double atFullScale) => Math.Round(atFullScale * PriceScale, 6);

    private static double RoadKm(Place from, Place to, Random random) =>
        double.Hypot(from.X - to.X, from.Y - to.Y) * (1.25 + 0.15 * random.NextDouble());

    /// <summary>A standard normal draw, by the Box–Muller transform.</summary>
    private static double Normal(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    private sealed record Place(string Id, string Kind, int Number, double X, double Y);
}
