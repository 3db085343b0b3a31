using CwPipeline.Core.Replanning;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting.Views;

/// <summary>A day's orders as people read them: by truck and by site, in local time, with what is done at each stop.</summary>
internal sealed class DispatchSchedule
{
    private readonly Dictionary<string, Site> sites;

    public DispatchSchedule(CheckedDay day)
    {
        (Day, sites) = (day, day.Scenario.Sites.ToDictionary(site => site.Id));
        var (replan, fleets) = (day.Scenario.Replan, day.Scenario.Fleets.ToDictionary(fleet => fleet.Id));
        var changes = day.Changes.ToDictionary(change => change.Truck);
        var (orders, breakdowns) = (day.Dispatch.Plan.Orders.ToLookup(order => order.Truck), replan?.Breakdowns() ?? []);
        var listed = day.Scenario.Trucks.Concat(replan?.StoodDown ?? []).ToLookup(truck => truck.Plate);
        var progress = (replan?.Progress ?? []).ToLookup(entry => entry.Truck);
        var pinned = (replan?.Disruptions ?? []).Where(change => change.Kind is DisruptionKind.Pin or DisruptionKind.Edit)
            .Select(change => change.Subject).ToHashSet();
        var waits = new WaitFinder(day.Scenario, day.Roads, day.Dispatch.Plan);

        // A truck that this replan or an earlier one left with no orders is still listed, so that its driver is told.
        var withdrawn = changes.Values.Where(change => change.Kind == ChangeKind.Withdrawn).Select(change => (change.Truck, change.Fleet))
            .Concat((replan?.StoodDown ?? []).Select(truck => (Truck: truck.Plate, truck.Fleet))).Where(truck => fleets.ContainsKey(truck.Fleet));
        Trucks =
        [
            .. from truck in orders.Select(tour => (Truck: tour.Key, tour.First().Fleet)).Concat(withdrawn).DistinctBy(truck => truck.Truck)
               let change = changes.GetValueOrDefault(truck.Truck)
               let tour = orders[truck.Truck].ToList()
               let fleet = fleets[truck.Fleet]
               let log = day.Logs.GetValueOrDefault(truck.Truck)
               let brokeDownAt = breakdowns.TryGetValue(truck.Truck, out var since) ? day.Local(since) : (DateTimeOffset?)null
               let legs = tour.Select((order, at) => LegOf(order, tour.ElementAtOrDefault(at + 1), isNew: order.Leg >= change?.FromLeg) with
               {
                   Wait = at == 0 ? null : InLocalTime(waits.Between(tour[at - 1], order, log)),
                   TurnedAwayFrom = progress[truck.Truck].LastOrDefault(entry => entry.LastLeg == order.Leg && entry.TurnedAwayFrom is not null)
                       ?.TurnedAwayFrom,
               })
               select new TruckDay(
                   truck.Truck, truck.Fleet, fleet.Power, tour.Count == 0 ? ChangeKind.Withdrawn : change?.Kind, brokeDownAt,
                   [.. log is null ? legs : legs.Zip(log.Stops, (leg, stop) => WithStop(leg, stop, fleet))])
               {
                   Driver = listed[truck.Truck].FirstOrDefault()?.Driver,
                   Phone = listed[truck.Truck].FirstOrDefault()?.Phone,
                   Carrier = fleet.Carrier,
                   BatteryKwh = fleet.BatteryKwh,
                   IsPinned = pinned.Contains(truck.Truck),
                   Holds = brokeDownAt is null ? null : progress[truck.Truck].LastOrDefault()?.Holds,
                   StuckAtGate = progress[truck.Truck].LastOrDefault(entry => entry.LastLeg > tour.LastOrDefault()?.Leg)?.TurnedAwayFrom,
                   Breaks = [.. (log?.Breaks ?? []).Where(rest => !(rest.From >= brokeDownAt)).Select(rest => BreakOf(rest, tour))],
               },
        ];
    }

    /// <summary>The trucks are picked from the whole schedule, since the reason for a wait may be another carrier's truck.</summary>
    private DispatchSchedule(DispatchSchedule whole, string carrier) =>
        (Day, sites, Trucks) = (whole.Day.ForCarrier(carrier), whole.sites, [.. whole.Trucks.Where(truck => truck.Carrier == carrier)]);

    public CheckedDay Day { get; }

    public IReadOnlyList<TruckDay> Trucks { get; }

    /// <summary>Each site's arrivals, in order of time.</summary>
    public ILookup<string, Arrival> Arrivals => field ??= Trucks
        .SelectMany(truck => truck.Legs, (truck, leg) => new Arrival(truck.Truck, truck.Fleet, leg, truck.Driver, truck.Carrier))
        .OrderBy(arrival => arrival.Leg.Arrive).ToLookup(arrival => arrival.Leg.To);

    /// <summary>The schedule with only this carrier's trucks and arrivals. Its <see cref="Day"/> is cut down likewise.</summary>
    public DispatchSchedule ForCarrier(string carrier) => new(this, carrier);

    /// <summary>The site's id, and its name if it has one.</summary>
    public string Label(string site) => sites.GetValueOrDefault(site)?.Name is { } name && name != site ? $"{site} {name}" : site;

    private TruckLeg LegOf(Order order, Order? next, bool isNew) => new(
        order.Leg, order.From, order.To, Day.Local(order.Depart), Day.Local(order.Arrive), order.Material, order.Tonnes,
        next?.Material, next?.Tonnes ?? 0, sites[order.To].Kind == SiteKind.Depot, isNew);

    private TruckLeg WithStop(TruckLeg leg, LoggedStop stop, Fleet fleet) => leg with
    {
        ServiceEnds = stop.ServiceEnds > leg.Arrive.AddMinutes(Day.Scenario.Settings.IntervalMinutes) ? Day.Local(stop.ServiceEnds) : null,
        KwhLeft = Rounded(stop.KwhOnArrival),
        PercentLeft = Rounded(100 * stop.KwhOnArrival / fleet.BatteryKwh),
        KwhAdded = sites[leg.To].Kind == SiteKind.Charger ? Rounded(stop.KwhAfterService - stop.KwhOnArrival) ?? 0 : null,
    };

    private TruckWait? InLocalTime(TruckWait? wait) => wait is null ? null : new(wait.Reason, Day.Local(wait.From), Day.Local(wait.Until));

    private TruckBreak BreakOf(LoggedBreak rest, List<Order> tour) =>
        new(rest.AfterLeg, tour.Find(order => order.Leg == rest.AfterLeg)?.To ?? tour[0].From, Day.Local(rest.From), Day.Local(rest.Until));

    // Adding zero turns -0 into 0.
    private static double? Rounded(double? value) => value is { } number ? Math.Round(number, 2) + 0.0 : null;
}

internal sealed record Arrival(string Truck, string Fleet, TruckLeg Leg, string? Driver, string? Carrier);
