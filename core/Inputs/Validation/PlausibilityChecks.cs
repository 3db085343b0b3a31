using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>Finds input that is well formed but unlikely to be meant.</summary>
internal static class PlausibilityChecks
{
    private const double MinOutlierKm = 100;

    /// <summary>A site is an outlier if its distance from the centre is over this many times the median distance.</summary>
    private const double OutlierFactor = 6;

    /// <param name="placeOf">Gives a site's file and row, for messages.</param>
    public static void CheckLocations(IReadOnlyList<Site> sites, Func<Site, string> placeOf, ProblemList problems)
    {
        var located = sites.Where(site => site.Location is not null).Select(site => (Site: site, At: site.Location!.Value)).ToList();
        if (located.Count < 3)
        {
            return;
        }

        // Medians, so that outliers do not move the centre.
        var centre = new GeoPoint(Median(located.Select(site => site.At.Latitude)), Median(located.Select(site => site.At.Longitude)));
        var outlierKm = Math.Max(MinOutlierKm, OutlierFactor * Median(located.Select(site => Earth.Km(site.At, centre))));
        foreach (var (site, at) in located.Where(site => Earth.Km(site.At, centre) > outlierKm))
        {
            var isSwapped = Math.Abs(at.Longitude) <= 90 && Earth.Km(new GeoPoint(at.Longitude, at.Latitude), centre) <= outlierKm;
            problems.Add(
                isSwapped ? ProblemCode.SwappedCoordinates : ProblemCode.FarSite,
                placeOf(site),
                $"'{site.Id}' is {Earth.Km(at, centre):N0} km from the middle of the sites" + (isSwapped ? ", so its lat and lon look swapped" : ""));
        }
    }

    public static void CheckRoads(string fileName, IReadOnlyList<Site> sites, RoadTable table, ProblemList problems)
    {
        var (origins, destinations) = (table.Roads.Select(road => road.From).ToHashSet(), table.Roads.Select(road => road.To).ToHashSet());
        foreach (var site in sites.Where(site => !origins.Contains(site.Id) || !destinations.Contains(site.Id)))
        {
            var way = origins.Contains(site.Id) ? "to" : destinations.Contains(site.Id) ? "from" : "to or from";
            problems.Add(ProblemCode.NoRoads, fileName, $"no road leads {way} '{site.Id}', so no truck can use it");
        }
    }

    public static void CheckDemand(string place, Demand row, Site site, Scenario city, ProblemList problems)
    {
        if (city.Fleets.Select(fleet => fleet.Payload).DefaultIfEmpty().Min() is var smallest && row.Tonnes > 0 && row.Tonnes < smallest / 4)
        {
            problems.Add(ProblemCode.PartLoad, place,
                $"'{site.Id}' has {row.Tonnes:#,0.###} t, which is planned, billed and counted as a full load of {smallest:0.###} t or more");
        }

        var payload = city.Fleets.Select(fleet => fleet.Payload).DefaultIfEmpty(double.NaN).Max();
        var serviceIntervals = Math.Max(1, (int)Math.Ceiling(((site.ServiceMinutes ?? 0) / city.Settings.IntervalMinutes) - 1e-9));
        if (site.TrucksPerInterval * (city.Settings.Horizon() / serviceIntervals) * payload is var most && row.Tonnes > most)
        {
            problems.Add(
                ProblemCode.OverBayCapacity, place, $"'{site.Id}' has {row.Tonnes:#,0.###} t, and its bays can serve {most:#,0.###} t in a shift");
        }
    }

    public static void CheckMaterials(string fileName, Scenario day, ProblemList problems)
    {
        var kinds = day.Sites.ToDictionary(site => site.Id, site => site.Kind);
        foreach (var rows in day.Demand.Where(row => row.Tonnes > 0).GroupBy(row => row.Material).Where(rows =>
            rows.DistinctBy(row => kinds[row.Site]).Count() == 1
            && !day.Sites.Any(site => site.Treats(rows.Key))))
        {
            problems.Add(ProblemCode.UnhandledMaterial, fileName,
                $"no facility handles '{rows.Key}' on {day.Date:O}, and no site can exchange it with " +
                $"'{rows.First().Site}'{NameSuggester.Hint(rows.Key, day.Sites.SelectMany(site => site.Accepts))}");
        }
    }

    /// <param name="demand">The rows of every date.</param>
    public static void CheckCarries(string fileName, Scenario city, IEnumerable<Demand> demand, ProblemList problems)
    {
        var materials = new NameIndex(demand.Select(row => row.Material).Concat(city.Sites.SelectMany(site => site.Accepts)).Distinct());
        foreach (var fleet in city.Fleets)
        {
            foreach (var material in fleet.Carries.Where(material => materials.Find(material) is null))
            {
                problems.Add(ProblemCode.UnusedName, fileName,
                    $"'{fleet.Id}' carries {InputText.Quote(material)}, which no demand or facility names{materials.Hint(material)}");
            }
        }
    }

    /// <summary>Finds demand that the fleets' materials and the sites' carriers leave to no fleet.</summary>
    public static void CheckHauliers(string fileName, Scenario day, ProblemList problems)
    {
        var carriers = day.Sites.ToDictionary(site => site.Id, site => site.Carrier);
        foreach (var rows in day.Demand.Where(row => row.Tonnes > 0).GroupBy(row => (row.Material, Carrier: carriers[row.Site])))
        {
            var (material, carrier) = rows.Key;
            var fleets = day.Fleets.Where(fleet => carrier is null || fleet.Carrier == carrier);
            if (!fleets.Any(fleet => fleet.Carries.Count == 0 || fleet.Carries.Contains(material)))
            {
                problems.Add(ProblemCode.NoFleetMayHaul, fileName,
                    $"no fleet{(carrier is null ? "" : $" of '{carrier}'")} carries '{material}', which '{rows.First().Site}' has on {day.Date:O}");
            }
        }
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
