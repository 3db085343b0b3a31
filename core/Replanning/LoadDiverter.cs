using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>
/// Finds a place for a load that is on board and has none: the site that can take it soonest. Each load takes its bay and its tonnes.
/// </summary>
internal sealed class LoadDiverter(RoadRules rules, TruckTracker tracker, WaysHome waysHome, ResidualCapacity residual)
{
    private readonly Network day = rules.Network;

    /// <summary>
    /// The truck with a new end for the leg that was turned away. If no site can take the load, that is the depot, and the load counts as
    /// not moved. Null if it cannot get there either.
    /// </summary>
    public TruckState? Redirect(TruckState truck)
    {
        var load = truck.TurnedAway!;
        var (gate, depot) = (tracker.GatesOf(load)[^1], day.Sites[day.Fleets[truck.Fleet].Depot].Id);

        // A site that has closed may open again, but one that refused the load while it was open would do so again.
        var mayReturn = day.Scenario!.Replan!.Disruptions.Any(change => change.Kind == DisruptionKind.Closure && change.Subject == gate);
        var inShift = Enumerable.Range(truck.ReadyAt, Math.Max(0, day.Horizon - truck.ReadyAt));
        var toTips = TipsFor(truck, load.From, load.Material!).Where(tip => tip != gate || mayReturn)
            .SelectMany(tip => Arrivals(tip, inShift).Select(arrive => load with { To = tip, Arrive = arrive }).Where(residual.Fits).Take(1));
        var home = Arrivals(depot, waysHome.DeparturesFrom(truck.ReadyAt)).Take(1)
            .Select(arrive => load with { To = depot, Arrive = arrive, Material = null, Tonnes = 0 });
        var choices = toTips.OrderBy(order => order.Arrive).Concat(home).Select(order => After(truck, order))
            .Where(after => tracker.PositionOf(after).Charge >= 0).ToList();
        var delivering = choices.FindAll(after => after.Begun[^1].Tonnes > 0);
        return Take(delivering.Find(CanGetHome) ?? choices.Except(delivering).FirstOrDefault() ?? delivering.FirstOrDefault());

        IEnumerable<DateTimeOffset> Arrivals(string to, IEnumerable<int> departures) =>
            tracker.WayOn(truck.Fleet, gate, to, load.From) is not { } way ? []
            : from departure in departures
              let arrival = way.Aggregate((int?)departure, (time, leg) => time is { } leaves ? Arrival(leg, leaves) : null)
              where arrival is not null
              select day.TimeOf(arrival.Value);
    }

    /// <summary>The truck with a leg for the load that it has held since it broke down. Null if no site can take it.</summary>
    public TruckState? Unload(TruckState truck)
    {
        var (position, last, fleet) = (tracker.PositionOf(truck), truck.Begun[^1], day.Fleets[truck.Fleet]);
        var choices =
            from tip in TipsFor(truck, last.To, truck.Load!)
            let road = tracker.LegBetween(truck.Fleet, last.To, tip, isLoaded: true)
            where road is not null
            from order in (
                from departure in Enumerable.Range(position.FreeAt, Math.Max(0, day.Horizon - position.FreeAt))
                let leg = rules.Traffic.At(road, departure)
                where tracker.CanDrive(position, leg, departure, out _)
                select new Order(
                    truck.Name, fleet.Id, last.Leg + 1, last.To, tip, day.TimeOf(departure), day.TimeOf(departure + leg.Intervals), truck.Load,
                    fleet.PayloadKg / 1000.0)).Where(residual.Fits).Take(1)
            orderby order.Arrive
            select After(truck, order);
        return Take(choices.FirstOrDefault(after => waysHome.EndsWithinShift(tracker.PositionOf(after))));
    }

    private static TruckState After(TruckState truck, Order order) => truck with
    {
        Begun = [.. truck.Begun, order],
        Cargo = Cargo.Any,
        TurnedAway = null,
    };

    private IEnumerable<string> TipsFor(TruckState truck, string origin, string material) =>
        day.Sites.Where((_, tip) => tracker.MayHaul(truck.Fleet, tracker.IndexOf(origin), tip, material)).Select(site => site.Id);

    private int? Arrival(Leg road, int departure) =>
        rules.Traffic.At(road, departure) is var leg && rules.Bans.Forbids(leg, departure) ? null : departure + leg.Intervals;

    private bool CanGetHome(TruckState truck) => tracker.PositionOf(truck) is var position
        && (waysHome.Direct(position) is not null || waysHome.ByCharger(position, residual) is [_, ..]);

    private TruckState? Take(TruckState? truck) => truck is not null && residual.TryAdd([truck.Begun[^1]]) ? truck : null;
}
