using CwPipeline.Domain.Plans;
using CwPipeline.Ingestion.Cells;

namespace CwPipeline.Ingestion.Gps;

/// <summary>The loads out of or into one site on one date.</summary>
/// <param name="Inferred">Those of its loads whose call at the site lay in a gap of the trace.</param>
/// <param name="PlannedLoads">Null without a plan for the date.</param>
internal sealed record SiteLoads(DateOnly Date, string Site, string Direction, int Loads, double Tonnes, int Inferred, int? PlannedLoads, double? PlannedTonnes);

/// <summary>Counts the loads that the traces show, beside the plan's. A trace weighs nothing, so each load is taken as a full payload.</summary>
internal sealed class LoadTally
{
    private readonly Survey survey;
    private readonly NameBook plannedTrucks;
    private readonly NameBook fleetNames;
    private readonly Dictionary<string, string> plannedFleets;

    public LoadTally(Survey survey, Plan? plan)
    {
        var orders = plan?.Orders ?? [];
        plannedFleets = orders.DistinctBy(order => order.Truck).ToDictionary(order => order.Truck, order => order.Fleet);
        (this.survey, plannedTrucks, fleetNames) = (survey, new(plannedFleets.Keys), new(survey.City.Fleets.Select(fleet => fleet.Id)));
        var payloads = survey.Itineraries.Where(truck => truck.Hauls.Count > 0).ToDictionary(truck => truck.Truck, truck => Payload(truck.Truck));
        var usual = survey.City.Fleets.Sum(fleet => fleet.Trucks * fleet.Payload) / Math.Max(1, survey.City.Fleets.Sum(fleet => fleet.Trucks));
        TrucksOfUnknownSize = payloads.Values.Count(payload => payload is null);

        var seen = survey.Hauls.SelectMany(haul => new[] { (End: haul.From, Way: "out"), (End: haul.To!, Way: "in") }.Where(end => end.End is not null)
            .Select(end => (Key: (Date: survey.DateOf(haul.From.Stop.From), end.End.Site.Id, end.Way), end.End.IsSeen, Tonnes: payloads[haul.Truck] ?? usual)))
            .ToLookup(load => load.Key);
        var planned = orders.Where(order => order.Tonnes > 0).SelectMany(order => new[] { (Id: order.From, Way: "out"), (Id: order.To, Way: "in") }
            .Select(end => (Key: (Date: survey.DateOf(order.Depart), end.Id, end.Way), order.Tonnes))).ToLookup(load => load.Key, load => load.Tonnes);
        var dates = planned.Select(loads => loads.Key.Date).ToHashSet();
        Rows =
        [
            .. seen.Select(loads => loads.Key).Union(planned.Select(loads => loads.Key))
                .OrderBy(key => key.Date).ThenBy(key => key.Id, StringComparer.Ordinal).ThenBy(key => key.Way == "in")
                .Select(key => new SiteLoads(
                    key.Date, key.Id, key.Way, seen[key].Count(), Math.Round(seen[key].Sum(load => load.Tonnes), 3), seen[key].Count(load => !load.IsSeen),
                    dates.Contains(key.Date) ? planned[key].Count() : null, dates.Contains(key.Date) ? Math.Round(planned[key].Sum(), 3) : null)),
        ];
    }

    public IReadOnlyList<SiteLoads> Rows { get; }

    /// <summary>Their loads count as the mean payload.</summary>
    public int TrucksOfUnknownSize { get; }

    /// <summary>By the trace's own word, or the plan's, or a name such as diesel-07; or if all fleets carry the same.</summary>
    private double? Payload(string truck)
    {
        string?[] clues =
        [
            survey.Traces.Fleets.GetValueOrDefault(truck),
            plannedFleets.GetValueOrDefault(plannedTrucks.Find(truck) ?? ""),
            truck[..Math.Max(0, truck.LastIndexOf('-'))],
        ];
        var fleet = clues.OfType<string>().Select(fleetNames.Find).OfType<string>().FirstOrDefault();
        return survey.City.Fleets.Where(known => fleet is null ? known.Trucks > 0 : known.Id == fleet).Select(known => known.Payload).Distinct().ToList()
            is [var only] ? only : null;
    }
}
