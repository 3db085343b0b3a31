using System.Globalization;

namespace CwPipeline.Benchmarks;

// The district with the rules of the road. Batteries, chargers, break windows, traffic and bans all vary with the seed.
internal sealed partial record SyntheticDistrict
{
    /// <summary>Whether to write the rules of the road. Prices are then split by the hour and the km, and ignore <see cref="PriceScale"/>.</summary>
    public bool HasRoadRules { get; init; }

    /// <summary>Whether two carriers share the work, with listed trucks, sites of their own, and rubble that only diesel trucks carry.</summary>
    public bool HasCarriers { get; init; }

    /// <summary>Whether the rules of the road include the electric trucks' range.</summary>
    public bool HasBatteries { get; init; } = true;

    private string[] Carriers => HasCarriers ? ["east", "west"] : [""];

    private static double Pick(Random random, params double[] values) => values[random.Next(values.Length)];

    private static string Window(double fromHour, double hours) => string.Create(
        CultureInfo.InvariantCulture, $"{TimeSpan.FromHours(fromHour):hh\\:mm}-{TimeSpan.FromHours(fromHour + hours):hh\\:mm}");

    private void WriteWithRoadRules(string folder, List<Place> sites, Random random)
    {
        // Each charger stands 300 m from a place where trucks become empty: swap stations by facilities, and plugs by backfill sites.
        var pairs = Math.Max(1, Facilities / 3);
        sites.AddRange([.. Spread(sites, "facility", pairs).Concat(Spread(sites, "backfill", pairs))
            .Select((host, index) => new Place($"C{index + 1}", "charger", index + 1, host.X + 0.3, host.Y))]);
        var core = sites.Where(site => site.Kind == "production").OrderBy(site => double.Hypot(site.X, site.Y)).Take(Productions / 3).ToHashSet();
        const string Header = "site,kind,lat,lon,trucks_per_interval,pollution_per_tonne,zone,service_minutes,charge_kw,carrier";
        Write(folder, "sites.csv", Header, sites.Select(Row));
        WriteFleets(folder, random);
        Write(folder, "demand.csv", "date,site,material,tonnes", sites.Where(site => site.Kind is "production" or "backfill").Select(
            FormattableString (site) => $"{Date},{site.Id},{Material(site)},{Math.Round(MeanTonnes * (1 + (Normal(random) / 9)))}"));
        WriteDistances(folder, sites, random);

        var (morning, evening) = (Pick(random, 1, 1.5, 2), Pick(random, 1, 1.5, 2));
        Write(folder, "bans.csv", "power,zone,hours", [$"diesel,core,{Window(8, morning)} {Window(18 - evening, evening)}"]);
        File.WriteAllText(Path.Combine(folder, "settings.json"), string.Create(CultureInfo.InvariantCulture, $$"""
            {
              "shiftHours": {{ShiftHours}},
              "intervalMinutes": {{IntervalMinutes}},
              "maxHaulBonus": {{MaxHaulBonus}},
              "pollutionPerKwh": 0.05,
              "co2PerKwh": 0.55,
              "breaks": [
                { "minutes": {{Pick(random, 30, 30, 40)}}, "between": "{{Window(Pick(random, 11, 11.5, 12), Pick(random, 1, 1.5, 2))}}" },
                { "minutes": {{Pick(random, 10, 20, 20)}}, "between": "{{Window(Pick(random, 14.5, 15), Pick(random, 1, 1.5))}}" }
              ],
              "traffic": [
                { "between": "{{Window(7.5, Pick(random, 1.5, 2, 2.5))}}", "factor": {{Pick(random, 1.2, 1.3, 1.4, 1.5)}} },
                { "between": "{{Window(Pick(random, 16.5, 17), 2)}}", "factor": {{Pick(random, 1.3, 1.4, 1.5, 1.6)}} }
              ]
            }

            """));

        string Material(Place site) => HasCarriers && site.Kind == "production" && site.Number % 17 == 0 ? "rubble" : "mixed";

        FormattableString Row(Place site)
        {
            // A slow site has a bay more, and another if the ban shortens its day, so that its demand can still be met.
            var (bays, minutes, kw) = site switch
            {
                { Kind: "charger" } when site.Number <= pairs => (Pick(random, 1, 1, 2), 10, Pick(random, 1400, 1700, 2000)),
                { Kind: "charger" } => (Pick(random, 3, 4, 5), Pick(random, 20, 30, 40), Pick(random, 180, 240, 300)),
                { Kind: "production" } when site.Number % 2 == 0 => (core.Contains(site) ? 4 : 3, 20, null),
                { Kind: "production" } => (2, null, null),
                { Kind: "depot" } => default((double?, double?, double?)),
                _ => (3, null, null),
            };
            var carrier = site.Kind == "production" && site.Number % 5 == 0 ? Carriers[site.X > 0 ? 0 : ^1] : "";
            return $"{FormattableString.Invariant(SiteRow(site, (int?)bays))},{(core.Contains(site) ? "core" : "")},{minutes},{kw},{carrier}";
        }
    }

    /// <summary>Sites of one kind that lie far apart: each is the farthest from those before it.</summary>
    private static List<Place> Spread(List<Place> sites, string kind, int count)
    {
        var candidates = sites.FindAll(site => site.Kind == kind);
        var chosen = candidates.Take(1).ToList();
        while (chosen.Count < Math.Min(count, candidates.Count))
        {
            chosen.Add(candidates.MaxBy(site => chosen.Min(other => double.Hypot(site.X - other.X, site.Y - other.Y)))!);
        }

        return chosen;
    }

    private void WriteFleets(string folder, Random random)
    {
        List<FormattableString> fleets = [];
        List<string> trucks = [];
        foreach (var carrier in Carriers)
        {
            var (prefix, carries) = HasCarriers ? ($"{carrier}-", "mixed") : ("", "");
            var (electric, diesel) = (ElectricTrucks / Carriers.Length, DieselTrucks / Carriers.Length);
            var capacity = Pick(random, 170, 190, 210, 240, 282);
            var battery = HasBatteries ? FormattableString.Invariant($"{capacity},1.2,1.9") : ",,";
            fleets.Add($"{prefix}electric,electric,{electric},{ElectricPayload},21,650,20,1.3,{battery},{carries},{carrier}");
            fleets.Add($"{prefix}diesel,diesel,{diesel},{DieselPayload},15.5,550,20,3.9,,,,,{carrier}");
            trucks.AddRange([.. Enumerable.Repeat($"{prefix}electric", electric), .. Enumerable.Repeat($"{prefix}diesel", diesel)]);
        }

        Write(
            folder,
            "fleets.csv",
            "fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,cost_per_km," +
            "battery_kwh,kwh_per_km_empty,kwh_per_km_loaded,carries,carrier",
            fleets);
        if (HasCarriers)
        {
            Write(folder, "trucks.csv", "truck,fleet,driver,out_of_service", trucks.Select(
                FormattableString (fleet, index) => $"川A{index + 1:00000},{fleet},Driver {index + 1},{(random.Next(25) == 0 ? Date : "")}"));
        }
    }
}
