using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Replanning;

/// <summary>What all attempts at one replan need to know about the day's legs, worked out once.</summary>
/// <param name="day">The network with the rules applied.</param>
/// <param name="rules">Null if the day uses no rule of the road.</param>
internal sealed class ReplanLegs(Network day, RoadRules? rules)
{
    private readonly Dictionary<int, double> fleetIncentives = [];

    /// <summary>The extra legs that a truck on the road may start with, at the departures that the rules allow.</summary>
    public IReadOnlyList<Leg> Diversions { get; } = rules is null
        ? day.Handover!.Diversions
        :
        [
            .. day.Handover!.Diversions.SelectMany(rules.Apply).Select(leg => leg.Within(0, day.Horizon - leg.Lead))
                .Where(leg => leg.FirstDeparture <= leg.LastDeparture),
        ];

    /// <summary>A reward that outweighs a detour of a few of these legs.</summary>
    public static double IncentiveOver(IEnumerable<Leg> legs) => 3 * legs.Select(leg => Math.Abs(leg.Margin)).DefaultIfEmpty().Max();

    /// <summary>The same over all of a fleet's legs.</summary>
    public double IncentiveOverFleet(int fleet) => fleetIncentives.TryGetValue(fleet, out var known)
        ? known
        : fleetIncentives[fleet] = IncentiveOver(day.Legs.Where(leg => leg.Fleet == fleet));
}
