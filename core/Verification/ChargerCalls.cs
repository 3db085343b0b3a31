using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>For a demand that batteries put out of reach, finds whether longer calls at the chargers would bring it within.</summary>
internal sealed class ChargerCalls(Scenario day, RoadTable roads)
{
    private readonly Dictionary<int, HashSet<(string Site, string Material)>> servedByCharge = [];
    private readonly Dictionary<int, (HashSet<(string Site, string Material)> Served, List<string> Chargers)> byLength = [];

    private Network Network => field ??= RoadRules.ApplyTo(TimeSpaceNetwork.Build(day, roads));

    /// <summary>The shortest call that would do, and the chargers whose calls are shorter. Null if none would, or fits in the shift.</summary>
    public (int Minutes, List<string> Chargers)? Needed(Shortfall row)
    {
        if (day.Sites.All(site => site.Kind != SiteKind.Charger))
        {
            return null;
        }

        // More charge never takes a haul away, so bisection finds the least. Only then is the time that it takes looked at.
        var (tooShort, enough) = (1, Network.Horizon + 1);
        while (enough - tooShort > 1)
        {
            var middle = (tooShort + enough) / 2;
            (tooShort, enough) = ServedByCharge(middle).Contains((row.Site, row.Material)) ? (tooShort, middle) : (middle, enough);
        }

        return enough <= Network.Horizon && WithCallsOf(enough) is (var served, [_, ..] chargers) && served.Contains((row.Site, row.Material))
            ? (enough * Network.IntervalMinutes, chargers)
            : null;
    }

    private static bool IsShorter(NetworkSite site, int intervals) => site.Kind == SiteKind.Charger && site.ServiceIntervals < intervals;

    private HashSet<(string Site, string Material)> ServedByCharge(int intervals) => servedByCharge.GetValueOrDefault(intervals)
        ?? (servedByCharge[intervals] = RoadRuleReasons.Served(Network with
        {
            Sites =
            [
                .. Network.Sites.Select(site =>
                    IsShorter(site, intervals) ? site with { RechargeKwh = site.RechargeKwh * intervals / site.ServiceIntervals } : site),
            ],
        }));

    private (HashSet<(string Site, string Material)> Served, List<string> Chargers) WithCallsOf(int intervals)
    {
        if (!byLength.TryGetValue(intervals, out var found))
        {
            var sites = day.Sites.Zip(Network.Sites, (site, now) =>
                IsShorter(now, intervals) ? site with { ServiceMinutes = intervals * Network.IntervalMinutes } : site);
            var longer = RoadRules.ApplyTo(TimeSpaceNetwork.Build(day with { Sites = [.. sites] }, roads));
            var calls = TimedBatteryRange.Drives(longer).Where(leg => IsShorter(Network.Sites[leg.To], intervals));
            found = byLength[intervals] = (RoadRuleReasons.Served(longer), [.. calls.Select(leg => longer.Sites[leg.To].Id).Distinct()]);
        }

        return found;
    }
}
