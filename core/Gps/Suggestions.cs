using System.Globalization;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain;

namespace CwPipeline.Core.Gps;

/// <summary>What a survey suggests for the scenario: its traffic by time of day, and each site's service time.</summary>
internal sealed class Suggestions
{
    private const int EnoughVisits = 5;

    private readonly TrafficEstimate traffic;
    private readonly List<string> periods;
    private readonly List<(string Site, List<double> Minutes)> stays;

    public Suggestions(Survey survey)
    {
        traffic = new TrafficEstimate(
            survey.Itineraries.SelectMany(truck => truck.Trips).GroupBy(trip => (trip.From.Id, trip.To.Id), trip => trip.Trip), survey.Zone);
        periods = traffic.Periods().ConvertAll(period =>
            string.Create(CultureInfo.InvariantCulture, $$"""{ "between": "{{HoursText.Format(period.Between)}}", "factor": {{period.Factor}} }"""));

        // A stay in a break window may hold the break as well.
        stays =
        [
            .. survey.Itineraries.SelectMany(truck => truck.Stays).Where(visit => !survey.Breaks.Touches(visit.Stop))
                .GroupBy(visit => visit.Site.Id, visit => visit.Stop.Seconds / 60)
                .Select(site => (site.Key, site.Order().ToList())).OrderBy(site => site.Key, StringComparer.Ordinal),
        ];
    }

    public IEnumerable<NamedFile> Files() =>
    [
        CsvFile.Of("traffic.csv", "between,trips,roads,factor", traffic.Slots, slot =>
            [HoursText.Format(slot.Between), slot.Trips, slot.Roads, slot.Factor]),
        CsvFile.Of("service-times.csv", "site,visits,p25_minutes,median_minutes,p90_minutes,service_minutes", stays, site =>
        [
            site.Site, site.Minutes.Count, Quantiles.Of(site.Minutes, 0.25), Quantiles.Of(site.Minutes, 0.5), Quantiles.Of(site.Minutes, 0.9),
            site.Minutes.Count < EnoughVisits ? null : Math.Round(Quantiles.Of(site.Minutes, 0.5)),
        ]),
    ];

    public IEnumerable<string> Sentences()
    {
        var known = traffic.Slots.Where(slot => slot.Factor is not null).ToList();
        var basis = $"Traffic, from {known.Sum(slot => slot.Trips):N0} trips in {known.Count} half-hours";
        yield return known.Count == 0
                ? $"Traffic: too few trips. A half-hour needs {TrafficEstimate.EnoughTrips}, on roads timed at other hours too."
            : periods.Count == 0 ? $"{basis}: none is much slower than the rest."
            : $"{basis}, to paste into settings.json: \"traffic\": [{string.Join(", ", periods)}]";
        yield return $"Service times: service-times.csv suggests service_minutes for {stays.Count(site => site.Minutes.Count >= EnoughVisits):N0} " +
            $"of the {stays.Count:N0} sites with timed visits. A site needs {EnoughVisits}.";
    }
}
