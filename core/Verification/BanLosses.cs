using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>
/// Measures the time for which bans keep trucks standing that could otherwise haul for a demand. It compares the day's network with and
/// without them, and so also sees a fleet that is banned altogether, or cannot leave its depot.
/// </summary>
/// <param name="stored">The network before the rules of the road are applied.</param>
internal sealed class BanLosses(Network stored, TruckTime trucks)
{
    // Without the handover, a truck must be able to come from its depot.
    private ILookup<int, Leg> Allowed => field ??= HaulsOf(stored.Handover is null ? stored : stored with { Handover = null });

    private ILookup<int, Leg> Possible => field ??= HaulsOf(stored with { Handover = null, Scenario = RoadRuleReasons.WithoutBans(Day!) });

    private Scenario? Day => stored.Scenario;

    /// <param name="from">The first interval that counts.</param>
    /// <param name="isWanted">Whether one more load on a haul would fit the tonnage limits.</param>
    /// <returns>The intervals that trucks lose, and their share of all in which those trucks could haul for the demand.</returns>
    public (int Intervals, double Share) For(int band, int from, Func<Leg, bool> isWanted)
    {
        if (Day is null || !RoadRuleReasons.HasBans(Day))
        {
            return default;
        }

        var (lost, all) = (0, 0);
        foreach (var hauls in Possible[band].Where(isWanted).GroupBy(leg => leg.Fleet))
        {
            var possible = TruckTime.Departures(hauls, from);
            var allowed = TruckTime.Departures(Allowed[band].Where(leg => leg.Fleet == hauls.Key && isWanted(leg)), from);
            lost += possible.Except(allowed).Sum(interval => trucks.IdleTrucks(hauls.Key, interval));
            all += possible.Count * stored.Fleets[hauls.Key].Trucks;
        }

        return (lost, lost / Math.Max(1.0, all));
    }

    private static ILookup<int, Leg> HaulsOf(Network network) => RoadRuleReasons.HaulsByBand(RoadRules.ApplyTo(network));
}
