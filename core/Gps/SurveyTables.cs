using CwPipeline.Core.Csv;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Turns a survey into the CSV files and the text summary of <c>cw gps</c>. Coordinates are WGS-84.</summary>
internal sealed class SurveyTables
{
    private readonly Survey survey;
    private readonly GpsSettings settings;
    private readonly LoadTally tally;
    private readonly Suggestions suggestions;
    private readonly HashSet<Stop> likelyBreaks;
    private readonly List<TruckStop> stops;
    private readonly List<(Haul Haul, Stop Stop)> suspects;
    private readonly List<(GeoPoint Centre, List<TruckStop> Members)> clusters;
    private readonly List<(string From, string To, List<double> Minutes)> legs;

    public SurveyTables(Survey survey, Plan? plan)
    {
        (this.survey, settings, tally) = (survey, survey.City.Settings.Gps, new LoadTally(survey, plan));
        var loaded = survey.Hauls.SelectMany(haul => haul.OffSiteStops).ToHashSet<Stop>(ReferenceEqualityComparer.Instance);
        stops =
        [
            .. from truck in survey.Itineraries
               from stop in truck.Stops
               select new TruckStop(truck.Truck, stop, survey.Map.At(stop.Point), loaded.Contains(stop)),
        ];

        suggestions = new Suggestions(survey);

        // A break is no excuse for a load that never arrived.
        likelyBreaks = new(
            survey.Itineraries.SelectMany(truck =>
                survey.Breaks.LikelyBreaks(truck.Hauls.Where(haul => haul.To is not null).SelectMany(haul => haul.OffSiteStops))),
            ReferenceEqualityComparer.Instance);

        // Illegal dumping takes only minutes, so for a load that never arrived, its longest stop is listed even if it is short.
        suspects =
        [
            .. survey.Hauls.SelectMany(haul => haul.OffSiteStops.Where(stop => stop.Seconds >= 60 * settings.LongStopMinutes
                || (haul.To is null && IsDeliberate(stop) && stop == haul.OffSiteStops.MaxBy(other => other.Seconds)))
                .Select(stop => (Haul: haul, Stop: stop)))
                .OrderBy(suspect => (suspect.Haul.To is not null, likelyBreaks.Contains(suspect.Stop)))
                .ThenByDescending(suspect => suspect.Stop.Seconds),
        ];
        clusters =
        [
            .. StopClusters.Of(stops.Where(entry => entry.Site is null && IsDeliberate(entry.Stop)), entry => entry.Stop.Point, settings.SiteMetres)
                .Where(cluster => cluster.Members.Count >= settings.ClusterStops).OrderByDescending(cluster => cluster.Members.Count),
        ];
        legs =
        [
            .. survey.Itineraries.SelectMany(truck => truck.Trips).GroupBy(trip => (From: trip.From.Id, To: trip.To.Id), trip => trip.Trip.Minutes)
                .Select(leg => (leg.Key.From, leg.Key.To, leg.Order().ToList()))
                .OrderBy(leg => leg.From, StringComparer.Ordinal).ThenBy(leg => leg.To, StringComparer.Ordinal),
        ];
    }

    private bool HasBreaks => survey.City.Settings.Breaks.Count > 0;

    public IReadOnlyList<NamedFile> Files() =>
    [
        CsvFile.Of("stops.csv", "truck,from,until,minutes,lat,lon,site", stops, entry => [entry.Truck, .. Cells(entry.Stop), entry.Site?.Id]),
        CsvFile.Of("legs.csv", "from,to,trips,median_minutes,p90_minutes", legs, leg =>
            [leg.From, leg.To, leg.Minutes.Count, Quantiles.Of(leg.Minutes, 0.5), Quantiles.Of(leg.Minutes, 0.9)]),
        CsvFile.Of("loads.csv", "date,site,direction,loads,tonnes,planned_loads,planned_tonnes,inferred_loads", tally.Rows, row =>
            [row.Date, row.Site, row.Direction, row.Loads, row.Tonnes, row.PlannedLoads, row.PlannedTonnes, row.Inferred]),
        CsvFile.Of(
            "inspect.csv",
            $"truck,from,until,minutes,lat,lon,loaded_at,delivered_to,nearest_site,metres_away{(HasBreaks ? ",likely_break" : "")}",
            suspects,
            suspect =>
            [
                suspect.Haul.Truck, .. Cells(suspect.Stop), suspect.Haul.From.Site.Id, suspect.Haul.To?.Site.Id, .. Nearest(suspect.Stop.Point),
                .. HasBreaks ? [likelyBreaks.Contains(suspect.Stop) ? "yes" : "no"] : Array.Empty<string>(),
            ]),
        CsvFile.Of("suggested-sites.csv", "lat,lon,stops,trucks,loaded_stops,median_minutes,nearest_site,metres_away", clusters, cluster =>
        [
            .. Cells(cluster.Centre), cluster.Members.Count,
            cluster.Members.DistinctBy(entry => entry.Truck).Count(), cluster.Members.Count(entry => entry.IsLoaded),
            Quantiles.Of([.. cluster.Members.Select(entry => entry.Stop.Seconds / 60).Order()], 0.5), .. Nearest(cluster.Centre),
        ]),
        CsvFile.Of("skipped-rows.csv", "place,code,cause", survey.Traces.Skipped.All, problem => [problem.Place, problem.Code.Id, problem.Cause]),
        .. suggestions.Files(),
    ];

    public string Synopsis() => string.Join('\n', Sentences().Concat(survey.Traces.Warnings.Warnings));

    private static object?[] Cells(GeoPoint point) => [Math.Round(point.Latitude, 6), Math.Round(point.Longitude, 6)];

    private IEnumerable<string> Sentences()
    {
        var (traces, trucks, sent) = (survey.Traces, survey.Itineraries, tally.Rows.Where(row => row.Direction == LoadTally.Out).ToList());
        yield return $"Points: {traces.Count:N0}; trucks: {trucks.Count:N0}. Left out: {trucks.Sum(truck => truck.Duplicates):N0} duplicates, " +
            $"{trucks.Sum(truck => truck.Jumps):N0} jumps, {traces.WithoutPosition:N0} without a position, and {traces.SkippedRows:N0} bad rows.";
        if (traces.Stale + trucks.Sum(truck => truck.Stale) is var stale && stale + traces.MarkedBad > 0)
        {
            yield return $"Also left out: {traces.MarkedBad:N0} that the tracker marked as bad, and {stale:N0} that were long stale.";
        }

        yield return $"Stops: {stops.Count:N0}, of which {stops.Count(entry => entry.Site is not null):N0} are at a site. " +
            $"Suggested sites: {clusters.Count:N0}.";
        if (survey.Map.Sites.Count == 0)
        {
            yield return "No site has coordinates, so there are no loads, driving times or places to inspect.";
            yield break;
        }

        var planned = sent.Any(row => row.PlannedLoads is not null)
            ? $"; the plan has {sent.Sum(row => row.PlannedLoads):N0}, of {sent.Sum(row => row.PlannedTonnes):#,0.#} t"
            : "";
        yield return $"Loads: {sent.Sum(row => row.Loads):N0}, of {sent.Sum(row => row.Tonnes):#,0.#} t{planned}. " +
            $"Not seen to reach a site: {survey.Hauls.Count(haul => haul.To is null):N0}. Places to inspect: {suspects.Count:N0}" +
            (HasBreaks ? $", of which likely breaks: {suspects.Count(suspect => likelyBreaks.Contains(suspect.Stop)):N0}." : ".");
        yield return $"Trips timed: {legs.Sum(leg => leg.Minutes.Count):N0}, on {legs.Count:N0} legs. " +
            $"Later plans use a leg's time once the store has {settings.EnoughTrips} trips on it.";
        foreach (var sentence in suggestions.Sentences())
        {
            yield return sentence;
        }

        if (tally.TrucksOfUnknownSize > 0)
        {
            yield return $"Trucks of no known fleet: {tally.TrucksOfUnknownSize:N0}. Their loads count as the mean payload; add a fleet column.";
        }

        if (survey.City.Sites.Except(survey.Map.Sites).Select(site => site.Id).ToList() is [_, ..] unlocated)
        {
            yield return $"These sites have no coordinates, so calls at them look like stops elsewhere: {string.Join(", ", unlocated)}.";
        }
    }

    /// <summary>Whether the stop is too long to be a wait at traffic lights.</summary>
    private bool IsDeliberate(Stop stop) => stop.Seconds >= settings.SureSeconds();

    private object?[] Cells(Stop stop) =>
        [survey.Local(stop.From), survey.Local(stop.Until), Math.Round(stop.Seconds / 60, 1), .. Cells(stop.Point)];

    private object?[] Nearest(GeoPoint point) =>
        survey.Map.Nearest(point) is { } site ? [site.Id, Math.Round(SiteMap.MetresTo(site, point))] : [null, null];

    private sealed record TruckStop(string Truck, Stop Stop, Site? Site, bool IsLoaded);
}
