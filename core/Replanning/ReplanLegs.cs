using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Replanning;

/// <summary>What all attempts at one replan need to know about the day's legs, worked out once.</summary>
internal sealed class ReplanLegs(RoadRules rules)
{
    private readonly Dictionary<int, double> fleetIncentives = [];

    /// <summary>The extra legs that a truck on the road may start with, at the departures that the rules allow.</summary>
    public IReadOnlyList<Leg> Diversions { get; } =
    [
        .. rules.Network.Handover!.Diversions.SelectMany(rules.Apply).Select(leg => leg.Within(0, rules.Network.Horizon - leg.Lead))
            .Where(leg => leg.FirstDeparture <= leg.LastDeparture),
    ];

    /// <summary>A reward that outweighs a detour of a few of these legs.</summary>
    public static double IncentiveOver(IEnumerable<Leg> legs) => 3 * legs.Select(leg => Math.Abs(leg.Margin)).DefaultIfEmpty().Max();

    /// <summary>The same over all of a fleet's legs.</summary>
    public double IncentiveOverFleet(int fleet) => fleetIncentives.TryGetValue(fleet, out var known)
        ? known
        : fleetIncentives[fleet] = IncentiveOver(rules.Network.Legs.Where(leg => leg.Fleet == fleet));
}
