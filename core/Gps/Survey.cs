using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>The analysis of a set of GPS traces against a scenario's sites: every truck's stops, loads and trips.</summary>
/// <param name="City">The sites, fleets and settings.</param>
/// <param name="Traces">Kept for its counts and skipped rows. Its fixes have been freed.</param>
internal sealed record Survey(Scenario City, SiteMap Map, Traces Traces, IReadOnlyList<Itinerary> Itineraries)
{
    public TimeZoneInfo Zone { get; } = TimeZoneInfo.FindSystemTimeZoneById(City.Settings.TimeZone);

    /// <summary>By service date. Empty unless they were asked for.</summary>
    public required ILookup<DateOnly, SampledTrack> Tracks { get; init; }

    public BreakWindows Breaks => new(City.Settings.Breaks, Zone);

    public IEnumerable<Haul> Hauls => Itineraries.SelectMany(itinerary => itinerary.Hauls);

    public IEnumerable<Stop> Stops => Itineraries.SelectMany(itinerary => itinerary.Stops);

    public IEnumerable<DateOnly> Dates => Hauls.Select(haul => DateOf(haul.From.Stop.From)).Distinct().Order();

    /// <param name="files">They are analysed together, since one truck's day may span several files.</param>
    /// <param name="days">The service days that they are likely to be of, for files whose dates are unclear.</param>
    public static Survey Of(
        IEnumerable<(string Path, string Name)> files, Scenario city, IReadOnlyCollection<DateOnly>? days = null, bool keepsTracks = false)
    {
        var (traces, map) = (new Traces(), new SiteMap(city));
        var context = new TraceContext(city.Settings, days ?? [], [.. map.Sites.Select(site => site.Location!.Value)]);
        foreach (var (path, name) in files)
        {
            new TraceReader(path, name, context, traces).Read();
        }

        if (traces.RowsRead == 0)
        {
            throw new BadInputException(string.Join('\n', traces.Warnings.All.Select(problem => $"{problem.Place}: {problem.Cause}")));
        }

        foreach (var (first, second) in map.SharedPlaces())
        {
            traces.Warnings.Add(ProblemCode.SharedPlace, "sites", $"'{first.Id}' and '{second.Id}' share a place, so a stop there " +
                (first.Kind == SiteKind.Production && second.Kind != first.Kind
                    ? "counts as a drop if the truck came loaded, and otherwise as a pickup"
                    : "may be counted at either"));
        }

        var fleets = new TruckFleets(city, traces, []);
        var mayCharge = traces.ByTruck.Keys.Where(truck => fleets.CandidatesFor(truck, []).Exists(fleet => fleet.BatteryKwh is not null)).ToHashSet();
        var itineraries = traces.ByTruck.AsParallel()
            .Select(truck => Itinerary.Of(truck.Key, truck.Value, map, city.Settings.Gps, mayCharge.Contains(truck.Key))).ToList();
        var tracks = traces.ByTruck.Where(_ => keepsTracks)
            .SelectMany(truck => truck.Value.GroupBy(fix => DateOf(fix.Time, city.Settings)), (truck, day) => (truck.Key, Day: day))
            .ToLookup(each => each.Day.Key, each => SampledTrack.Of(each.Key, each.Day));
        traces.ByTruck.Clear();
        var survey = new Survey(city, map, traces, [.. itineraries.OrderBy(itinerary => itinerary.Truck, StringComparer.Ordinal)])
        {
            Tracks = tracks,
        };
        survey.RefuseMixedTrucks();
        survey.RefuseWrongDatum();
        return survey;
    }

    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, Zone);

    /// <summary>The service date whose shift is nearest.</summary>
    public static DateOnly DateOf(DateTimeOffset time, Settings settings) => DateOnly.FromDateTime(
        TimeZoneInfo.ConvertTimeBySystemTimeZoneId(time, settings.TimeZone).DateTime - settings.ShiftStart.ToTimeSpan()
        + TimeSpan.FromHours(Math.Max(0, 24 - settings.ShiftHours) / 2));

    public DateOnly DateOf(DateTimeOffset time) => DateOf(time, City.Settings);

    public IEnumerable<(GeoPoint From, GeoPoint To, Trip Trip)> Trips() => Itineraries.SelectMany(itinerary => itinerary.Trips)
        .Select(trip => (trip.From.Location!.Value, trip.To.Location!.Value, trip.Trip));

    /// <summary>Many impossible jumps suggest that the fixes of several trucks were read as one truck's.</summary>
    private void RefuseMixedTrucks()
    {
        if (Itineraries.Sum(truck => truck.Jumps) is > 20 and var jumps && jumps > 0.15 * Traces.Count)
        {
            throw new BadInputException(
                $"{jumps:N0} of the {Traces.Count:N0} points are too far from their neighbours for one truck; " +
                "if several are mixed, name their column, as in --columns truck=1");
        }
    }

    /// <summary>In the wrong datum every stop misses its site by a few hundred metres, and would be reported as dumping.</summary>
    private void RefuseWrongDatum()
    {
        // Counts the stops that are at a site: as they were read, and if they were really in the other datum.
        var sample = Stops.Select(stop => stop.Point).Take(2000).ToList();
        var (asRead, ifGcj, ifWgs) = (Matches(point => point), Matches(Gcj02.ToWgs84), Matches(Gcj02.FromWgs84));
        if (Math.Max(ifGcj, ifWgs) >= 3 * asRead + 5)
        {
            throw new BadInputException(
                $"{asRead} of {sample.Count:N0} stops are at a site, and {Math.Max(ifGcj, ifWgs):N0} would be in the other datum; " +
                (ifGcj > ifWgs ? "read the traces with --datum gcj02" : "read the traces with --datum wgs84, or set datum to gcj02 for the sites"));
        }

        int Matches(Func<GeoPoint, GeoPoint> shift) => sample.Count(point => Map.At(shift(point)) is not null);
    }
}
