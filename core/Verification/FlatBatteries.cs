using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>Finds the trucks of a plan that stop hauling for lack of charge, and not for lack of time.</summary>
/// <param name="network">With the rules applied.</param>
internal sealed class FlatBatteries(Scenario scenario, RoadTable roads, Network network, Plan plan, TruckTime trucks)
{
    private IReadOnlyDictionary<string, TruckLog> Logs => field ??= TruckLog.Of(scenario, roads, plan);

    private ILookup<int, int> ChargersByFleet => field ??= network.Legs
        .Where(leg => !leg.IsBreak && network.Sites[leg.To].Kind == SiteKind.Charger).Select(leg => (leg.Fleet, leg.To)).Distinct()
        .ToLookup(call => call.Fleet, call => call.To);

    /// <summary>The chargers that these hauls' fleets can drive to.</summary>
    public List<int> ChargersFor(IEnumerable<Leg> hauls) =>
        [.. hauls.Select(leg => leg.Fleet).Distinct().SelectMany(fleet => ChargersByFleet[fleet]).Distinct()];

    /// <summary>For each truck that has the time for another of these hauls and not the charge, the intervals for which it stands.</summary>
    public List<int> IdleIntervals(IEnumerable<Leg> hauls) =>
        [.. hauls.GroupBy(leg => leg.Fleet).Where(fleet => network.Fleets[fleet.Key].UsableKwh is not null).SelectMany(IdleIntervalsOf)];

    private IEnumerable<int> IdleIntervalsOf(IGrouping<int, Leg> hauls)
    {
        // One more load is taken to be the shortest haul, and the same way back.
        var (fleet, haul) = (scenario.Fleets[hauls.Key], hauls.MinBy(leg => (leg.Km, leg.Intervals))!);
        var neededKwh = haul.Km * (fleet.KwhPerKmLoaded + fleet.KwhPerKmEmpty) + fleet.BatteryKwh * scenario.Settings.BatteryReserve;
        var call = ChargersByFleet[hauls.Key].Select(charger => 1 + network.Sites[charger].ServiceIntervals).DefaultIfEmpty().Min();
        var neededTime = haul.Lead + haul.Intervals + network.Sites[haul.From].ServiceIntervals + call;
        var rest = (int)Math.Ceiling(scenario.Settings.Breaks.Sum(each => each.Minutes) / network.IntervalMinutes);
        var times = TruckTime.Departures(hauls, network.Handover?.Now ?? 0);
        return from truck in plan.Orders.Where(order => order.Fleet == fleet.Id).Select(order => order.Truck).Distinct()
               let idle = times.Count(interval => trucks.IsIdle(truck, interval)) - rest
               where idle >= neededTime && Logs[truck].Stops[^1].KwhOnArrival < neededKwh
               select idle;
    }
}
