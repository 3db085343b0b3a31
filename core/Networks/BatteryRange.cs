using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Networks;

/// <summary>Finds the legs that lie beyond every tour that a battery allows, even with all the time and bays in the world.</summary>
internal sealed class BatteryRange
{
    private readonly Network network;

    // By fleet and site: the most charge with which a truck can leave, and the least with which it can leave and get home.
    private readonly Dictionary<(int Fleet, int Site), double> most = [];
    private readonly Dictionary<(int Fleet, int Site), double> least = [];

    /// <param name="network">With the rules applied.</param>
    public BatteryRange(Network network)
    {
        this.network = network;
        var legs = network.Legs.Where(leg => !leg.IsBreak && HasBattery(leg)).DistinctBy(leg => (leg.Fleet, leg.From, leg.To)).ToList();

        // Bellman-Ford. Charge is capped, so a cycle through a charger stops gaining; and no tour has more legs than the shift has intervals.
        for (var (round, hasChanged) = (0, true); hasChanged && round <= network.Horizon; round++)
        {
            hasChanged = false;
            foreach (var leg in legs)
            {
                var (left, needed) = (MostAt(leg.Fleet, leg.From) - leg.Kwh, Needed(leg));
                var after = Math.Min(Full(leg.Fleet), left + network.Sites[leg.To].RechargeKwh);
                if (left >= -BatteryRule.ToleranceKwh && after > MostAt(leg.Fleet, leg.To))
                {
                    (most[(leg.Fleet, leg.To)], hasChanged) = (after, true);
                }

                if (needed <= Full(leg.Fleet) + BatteryRule.ToleranceKwh && needed < LeastAt(leg.Fleet, leg.From))
                {
                    (least[(leg.Fleet, leg.From)], hasChanged) = (needed, true);
                }
            }
        }
    }

    public bool Covers(Leg leg) => !HasBattery(leg) || MostAt(leg.Fleet, leg.From) + BatteryRule.ToleranceKwh >= Needed(leg);

    private bool HasBattery(Leg leg) => network.Fleets[leg.Fleet].UsableKwh is not null;

    private double Full(int fleet) => network.Fleets[fleet].UsableKwh!.Value;

    private double Needed(Leg leg) => leg.Kwh + Math.Max(0, LeastAt(leg.Fleet, leg.To) - network.Sites[leg.To].RechargeKwh);

    private double MostAt(int fleet, int site) =>
        site == network.Fleets[fleet].Depot ? Full(fleet) : most.GetValueOrDefault((fleet, site), double.NegativeInfinity);

    private double LeastAt(int fleet, int site) =>
        site == network.Fleets[fleet].Depot ? 0 : least.GetValueOrDefault((fleet, site), double.PositiveInfinity);
}
