using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Core.Gps;

/// <summary>The loads out of or into one site on one date.</summary>
/// <param name="Inferred">Those of its loads whose call at the site lay in a gap of the trace.</param>
/// <param name="PlannedLoads">Null without a plan for the date.</param>
internal sealed record SiteLoads(
    DateOnly Date, string Site, string Direction, int Loads, double Tonnes, int Inferred, int? PlannedLoads, double? PlannedTonnes);

/// <summary>Counts the loads that the traces show, beside the plan's. A trace weighs nothing, so each load is taken as a full payload.</summary>
internal sealed class LoadTally
{
    public const string Out = "out";
    public const string In = "in";

    private readonly Survey survey;
    private readonly NameIndex plannedTrucks;
    private readonly NameIndex fleetNames;
    private readonly Dictionary<string, string> plannedFleets;

    public LoadTally(Survey survey, Plan? plan)
    {
        var orders = plan?.Orders ?? [];
        plannedFleets = orders.DistinctBy(order => order.Truck).ToDictionary(order => order.Truck, order => order.Fleet);
        (this.survey, plannedTrucks, fleetNames) = (survey, new(plannedFleets.Keys), new(survey.City.Fleets.Select(fleet => fleet.Id)));
        var payloads = survey.Itineraries.Where(truck => truck.Hauls.Count > 0).ToDictionary(truck => truck.Truck, truck => Payload(truck.Truck));
        var usual = survey.City.Fleets.Sum(fleet => fleet.Trucks * fleet.Payload) / Math.Max(1, survey.City.Fleets.Sum(fleet => fleet.Trucks));
        TrucksOfUnknownSize = payloads.Values.Count(payload => payload is null);

        var seen = (
            from haul in survey.Hauls
            from end in new[] { (Visit: haul.From, Direction: Out), (Visit: haul.To, Direction: In) }
            where end.Visit is not null
            let gate = new Gate(survey.DateOf(haul.From.Stop.From), end.Visit.Site.Id, end.Direction)
            select (Gate: gate, end.Visit.IsSeen, Tonnes: payloads[haul.Truck] ?? usual)).ToLookup(load => load.Gate);
        var planned = (
            from order in orders
            where order.Tonnes > 0
            from end in new[] { (Site: order.From, Direction: Out), (Site: order.To, Direction: In) }
            select (Gate: new Gate(survey.DateOf(order.Depart), end.Site, end.Direction), order.Tonnes)).ToLookup(load => load.Gate);
        var plannedDates = planned.Select(loads => loads.Key.Date).ToHashSet();
        var gates = seen.Select(loads => loads.Key).Union(planned.Select(loads => loads.Key))
            .OrderBy(gate => gate.Date).ThenBy(gate => gate.Site, StringComparer.Ordinal).ThenBy(gate => gate.Direction == In);
        Rows =
        [
            .. gates.Select(gate => new SiteLoads(
                gate.Date,
                gate.Site,
                gate.Direction,
                seen[gate].Count(),
                Math.Round(seen[gate].Sum(load => load.Tonnes), 3),
                seen[gate].Count(load => !load.IsSeen),
                plannedDates.Contains(gate.Date) ? planned[gate].Count() : null,
                plannedDates.Contains(gate.Date) ? Math.Round(planned[gate].Sum(load => load.Tonnes), 3) : null)),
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
        var candidates = survey.City.Fleets.Where(known => fleet is null ? known.Trucks > 0 : known.Id == fleet);
        return candidates.Select(known => known.Payload).Distinct().ToList() is [var only] ? only : null;
    }

    private readonly record struct Gate(DateOnly Date, string Site, string Direction);
}
