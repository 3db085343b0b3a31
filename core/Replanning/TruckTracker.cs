using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>Follows a truck along its orders, to find where it will be free, with what charge, and after which breaks.</summary>
/// <param name="day">The network with the rules applied.</param>
/// <param name="rules">Null if the day uses no rule of the road.</param>
internal sealed class TruckTracker(Network day, RoadRules? rules)
{
    private readonly Dictionary<string, int> sites = day.Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
    private readonly ILookup<string, Disruption> closures =
        (day.Scenario?.Replan?.Disruptions ?? []).Where(change => change.Kind == DisruptionKind.Closure).ToLookup(change => change.Subject);

    private readonly ILookup<string, TruckProgress> progress = (day.Scenario?.Replan?.Progress ?? []).ToLookup(entry => entry.Truck);

    /// <summary>The position after the truck's begun legs, of which it must have one.</summary>
    public TruckPosition PositionOf(TruckState truck)
    {
        var last = Follow(truck, truck.Begun).Last();
        return last with { FreeAt = Math.Max(last.FreeAt, Math.Max(day.Handover!.Now, truck.ReadyAt)) };
    }

    /// <summary>
    /// Whether the truck is in time for its planned orders, and they still obey the bans and the battery, which a new ban or a closed
    /// charger can change.
    /// </summary>
    public bool CanDrivePlanned(TruckState truck) => truck.Planned.All(order => day.IntervalOf(order.Depart) >= truck.ReadyAt)
        && (rules is null
            || (!truck.Planned.Any(order => rules.Bans.Forbids(LegOf(truck, order), day.IntervalOf(order.Depart)))
                && Follow(truck, [.. truck.Begun, .. truck.Planned]).All(position => position.Charge >= 0)));

    /// <summary>The position after one more leg. Its charge is below zero if the truck would not get there.</summary>
    public TruckPosition After(TruckPosition position, Leg leg, int departure, bool isCharged = true)
    {
        var (site, arrival) = (day.Sites[leg.To], departure + leg.Intervals);
        var (used, added) = (rules?.Batteries.Kwh(leg) ?? 0, isCharged ? site.RechargeKwh : 0);
        return position with
        {
            Site = leg.To,
            FreeAt = arrival + site.ServiceIntervals,
            Charge = BatteryRule.ChargeAfter(position.Charge, used, added, FullCharge(position.Truck)),
            Breaks = rules?.Breaks.CountAfterRest(position.Breaks, position.RestingSince, departure) ?? 0,
            RestingSince = site.Kind is SiteKind.Charger or SiteKind.Depot ? arrival : arrival + site.ServiceIntervals,
        };
    }

    private IEnumerable<TruckPosition> Follow(TruckState truck, IReadOnlyList<Order> orders)
    {
        var position = new TruckPosition(truck, day.Fleets[truck.Fleet].Depot, 0, FullCharge(truck), 0, BreakCalendar.SinceYesterday);
        foreach (var (index, order) in orders.Index())
        {
            // A closure does not take back the charge of a truck that had left again before it was reported.
            var findsClosed = closures[order.To].Any(closure =>
                closure.Closes(order.To, order.Arrive) && !HadLeft(orders.ElementAtOrDefault(index + 1), closure.PlannedAt));
            yield return position = After(position, LegOf(truck, order), day.IntervalOf(order.Depart), isCharged: !findsClosed);
        }
    }

    private bool HadLeft(Order? order, DateTimeOffset time) =>
        order is not null && (order.Depart < time || progress[order.Truck].Any(entry => entry.PlannedAt <= time && order.Leg <= entry.LastLeg));

    private double FullCharge(TruckState truck) => day.Fleets[truck.Fleet].UsableKwh ?? double.PositiveInfinity;

    /// <summary>The order as a leg, with as much as bans and batteries depend on.</summary>
    private Leg LegOf(TruckState truck, Order order) => new(
        truck.Fleet, sites[order.From], sites[order.To], Material: order.Tonnes > 0 ? 0 : Network.None,
        Intervals: day.IntervalOf(order.Arrive) - day.IntervalOf(order.Depart), Lead: 0, FirstDeparture: 0, LastDeparture: 0,
        Km: rules?.Traffic.RoadBetween(order.From, order.To).Km ?? 0, Margin: 0, Pollution: 0, Network.None, Network.None, Network.None);
}

/// <summary>Where and when a truck on the road becomes free, and in what state.</summary>
/// <param name="Charge">Above the reserve. Infinite without a battery.</param>
/// <param name="Breaks">The breaks that the driver had before the rest that begins at <paramref name="RestingSince"/>.</param>
internal sealed record TruckPosition(TruckState Truck, int Site, int FreeAt, double Charge, int Breaks, int RestingSince)
{
    public string? Load => Truck.Cargo == Cargo.OnBoard ? Truck.Planned[0].Material : null;
}
