using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Verification;

/// <summary>
/// Finds the legs that one fleet's battery allows on some tour of the shift. Unlike <see cref="BatteryRange"/>, it counts the time that
/// calls at chargers take. It leaves out breaks and other trucks, so it never rules out a leg that could be driven.
/// </summary>
internal sealed class TimedBatteryRange
{
    private readonly Network network;

    // By site and interval: the most charge with which a truck can leave, and the least with which it can leave and get home.
    private readonly double[,] most;
    private readonly double[,] least;

    private TimedBatteryRange(Network network, NetworkFleet fleet, List<Leg> legs)
    {
        this.network = network;
        (most, least) = (new double[network.Sites.Count, network.Horizon + 1], new double[network.Sites.Count, network.Horizon + 1]);
        var full = fleet.UsableKwh!.Value;
        for (var site = 0; site < network.Sites.Count; site++)
        {
            for (var time = 0; time <= network.Horizon; time++)
            {
                (most[site, time], least[site, time]) = site == fleet.Depot ? (full, 0.0) : (-1.0, double.PositiveInfinity);
            }
        }

        for (var time = 0; time < network.Horizon; time++)
        {
            foreach (var leg in legs.Where(leg => Fits(leg, time) && most[leg.From, time] >= 0))
            {
                ref var charge = ref most[leg.To, time + leg.Lead];
                charge = Math.Max(charge, BatteryRule.ChargeAfter(most[leg.From, time], leg.Kwh, network.Sites[leg.To].RechargeKwh, full));
            }

            for (var site = 0; site < network.Sites.Count; site++)
            {
                most[site, time + 1] = Math.Max(most[site, time + 1], most[site, time]);
            }
        }

        for (var time = network.Horizon - 1; time >= 0; time--)
        {
            for (var site = 0; site < network.Sites.Count; site++)
            {
                least[site, time] = least[site, time + 1];
            }

            foreach (var leg in legs.Where(leg => Fits(leg, time) && Needed(leg, time) <= full + BatteryRule.ToleranceKwh))
            {
                least[leg.From, time] = Math.Min(least[leg.From, time], Needed(leg, time));
            }
        }
    }

    /// <summary>The network's drives that lie within range.</summary>
    /// <param name="network">With the rules applied.</param>
    public static IEnumerable<Leg> Drives(Network network)
    {
        var drives = network.Legs.Where(leg => !leg.IsBreak);

        // In a replan, trucks may be where no tour from the depot would now lead in time.
        return network.Handover is not null
            ? drives.Where(new BatteryRange(network).Covers)
            : drives.GroupBy(leg => leg.Fleet).SelectMany(legs => network.Fleets[legs.Key] is { UsableKwh: not null } fleet
                ? legs.Where(new TimedBatteryRange(network, fleet, [.. legs]).Covers)
                : legs);
    }

    private bool Covers(Leg leg) => Enumerable.Range(leg.FirstDeparture, leg.LastDeparture - leg.FirstDeparture + 1)
        .Any(time => Fits(leg, time) && most[leg.From, time] + BatteryRule.ToleranceKwh >= Needed(leg, time));

    private bool Fits(Leg leg, int time) => time >= leg.FirstDeparture && time <= leg.LastDeparture && time + leg.Lead <= network.Horizon
        && (network.Sites[leg.To].Bays is not [_, ..] bays || bays[time + leg.Intervals] > 0);

    private double Needed(Leg leg, int time) => leg.Kwh + Math.Max(0, least[leg.To, time + leg.Lead] - network.Sites[leg.To].RechargeKwh);
}
