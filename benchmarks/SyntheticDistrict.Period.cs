using System.Globalization;

namespace CwPipeline.Benchmarks;

/// <summary>Many dates of demand, for a tariff.</summary>
internal sealed partial record SyntheticDistrict
{
    /// <summary>With more than one, there are also two carriers with their own sites, a cost by the km, a diesel charge and a value.</summary>
    public int Dates { get; init; } = 1;

    private void WritePeriod(string folder, List<Place> sites, Random random)
    {
        var (electric, diesel) = (ElectricTrucks / 3, DieselTrucks / 3);
        Write(folder, "sites.csv", "site,kind,lat,lon,trucks_per_interval,pollution_per_tonne,carrier", sites.Select(FormattableString (site) =>
            $"{FormattableString.Invariant(SiteRow(site, Bays(site)))},{(site.Kind != "production" ? "" : site.Number % 3 == 0 ? "east" : "west")}"));
        Write(folder, "fleets.csv", "fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,cost_per_km,carrier",
        [
            $"east-electric,electric,{electric},{ElectricPayload},21,750,20,1.3,east",
            $"east-diesel,diesel,{diesel},{DieselPayload},15.5,550,20,3.9,east",
            $"west-electric,electric,{ElectricTrucks - electric},{ElectricPayload},21,750,20,1.3,west",
            $"west-diesel,diesel,{DieselTrucks - diesel},{DieselPayload},15.5,550,20,3.9,west",
        ]);
        WriteDistances(folder, sites, random);

        // Each site has its own size and rests on about one day in five. Weekends are lighter.
        var working = sites.Where(site => site.Kind is "production" or "backfill")
            .Select(site => (site.Id, Size: 0.5 + random.NextDouble())).ToList();
        Write(folder, "demand.csv", "date,site,material,tonnes",
            from day in Enumerable.Range(0, Dates)
            let date = DateOnly.Parse(Date, CultureInfo.InvariantCulture).AddDays(day)
            from site in working
            where random.Next(5) > 0 || site.Id == "S1"
            let tonnes = MeanTonnes * site.Size * (date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 0.7 : 1) * (1 + Normal(random) / 9)
            select (FormattableString)$"{date:O},{site.Id},mixed,{Math.Round(site.Id[0] == 'S' ? tonnes : 0.6 * tonnes)}");
        File.WriteAllText(Path.Combine(folder, "settings.json"), """
            {
              "maxHaulBonus": 10,
              "maxDieselCharge": 8,
              "pollutionValue": 10,
              "tariffPeriod": "monthly"
            }

            """);
    }
}
