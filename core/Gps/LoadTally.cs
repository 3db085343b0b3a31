using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>The loads out of or into one site on one date.</summary>
/// <param name="Inferred">How many of the loads had their visit to this site inferred from a gap in the trace.</param>
/// <param name="PlannedLoads">Null without a plan for the date.</param>
internal sealed record SiteLoads(
    DateOnly Date, string Site, string Direction, int Loads, double Tonnes, int Inferred, int? PlannedLoads, double? PlannedTonnes);

/// <summary>
/// Counts the loads in the traces by date and site, beside the planned ones. Traces give no weights, so each load counts as a full payload.
/// </summary>
internal sealed class LoadTally
{
    public const string Out = "out";
    public const string In = "in";

    public LoadTally(Survey survey, Plan? plan)
    {
        var orders = plan?.Orders ?? [];
        var fleets = new TruckFleets(survey.City, survey.Traces, orders);
        var payloads = survey.Itineraries.Where(truck => truck.Hauls.Count > 0)
            .ToDictionary(truck => truck.Truck, truck => SharedPayload(fleets.CandidatesFor(truck.Truck, truck.Hauls)));
        var meanPayload = survey.City.Fleets.Sum(fleet => fleet.Trucks * fleet.Payload) / Math.Max(1, survey.City.Fleets.Sum(fleet => fleet.Trucks));
        TrucksOfUnknownSize = payloads.Values.Count(payload => payload is null);

        var observed = (
            from haul in survey.Hauls
            from end in new[] { (Visit: haul.From, Direction: Out), (Visit: haul.To, Direction: In) }
            where end.Visit is not null
            let key = new RowKey(survey.DateOf(haul.From.Stop.From), end.Visit.Site.Id, end.Direction)
            select (Key: key, IsObserved: end.Visit.IsObserved, Tonnes: payloads[haul.Truck] ?? meanPayload)).ToLookup(load => load.Key);
        var planned = (
            from order in orders
            where order.Tonnes > 0
            from end in new[] { (Site: order.From, Direction: Out), (Site: order.To, Direction: In) }
            select (Key: new RowKey(survey.DateOf(order.Depart), end.Site, end.Direction), order.Tonnes)).ToLookup(load => load.Key);
        var plannedDates = planned.Select(loads => loads.Key.Date).ToHashSet();
        var keys = observed.Select(loads => loads.Key).Union(planned.Select(loads => loads.Key))
            .OrderBy(key => key.Date).ThenBy(key => key.Site, StringComparer.Ordinal).ThenBy(key => key.Direction == In);
        Rows =
        [
            .. keys.Select(key => new SiteLoads(
                key.Date,
                key.Site,
                key.Direction,
                observed[key].Count(),
                Math.Round(observed[key].Sum(load => load.Tonnes), 3),
                observed[key].Count(load => !load.IsObserved),
                plannedDates.Contains(key.Date) ? planned[key].Count() : null,
                plannedDates.Contains(key.Date) ? Math.Round(planned[key].Sum(load => load.Tonnes), 3) : null)),
        ];
    }

    public IReadOnlyList<SiteLoads> Rows { get; }

    /// <summary>The number of trucks whose payload is unknown. Their loads count as the mean payload.</summary>
    public int TrucksOfUnknownSize { get; }

    private static double? SharedPayload(List<Fleet> fleets) => fleets.Select(fleet => fleet.Payload).Distinct().ToList() is [var only] ? only : null;

    private readonly record struct RowKey(DateOnly Date, string Site, string Direction);
}
