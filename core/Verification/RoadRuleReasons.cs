using System.Globalization;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>Names the rule of the road that keeps every truck from a demand.</summary>
internal sealed class RoadRuleReasons(Scenario scenario, RoadTable roads)
{
    /// <summary>Each rule that can take away every haul: the day without it, and what to say if the hauls then come back.</summary>
    private static readonly (Func<Scenario, bool> IsUsed, Func<Scenario, Scenario> Lift, string Reason)[] Rules =
    [
        (day => day.Sites.Any(site => site.Carrier is not null),
            day => day with { Sites = [.. day.Sites.Select(site => site with { Carrier = null })] },
            "carrier: the carrier that may load for {0} has no truck that can; give it trucks, or change the site's carrier"),
        (day => day.Fleets.Any(fleet => fleet.Carries.Count > 0),
            day => day with { Fleets = [.. day.Fleets.Select(fleet => fleet with { Carries = [] })] },
            "carries: no fleet that can serve {0} carries {1}; add it to a fleet's carries"),
        (day => day.Bans.Count > 0 || day.Replan?.Disruptions.Any(change => change.Ban is not null) == true,
            day => day with
            {
                Bans = [],
                Replan = day.Replan is { } replan ? replan with { Disruptions = [.. replan.Disruptions.Where(change => change.Ban is null)] } : null,
            },
            "ban: bans keep every truck from hauling for {0}; shorten a ban, or add trucks that it does not cover"),
        (day => day.Fleets.Any(fleet => fleet.BatteryKwh is not null),
            day => day with { Fleets = [.. day.Fleets.Select(fleet => fleet with { BatteryKwh = null })] },
            "battery: no truck that may serve {0} can haul for it and get home on its charge; add a charger near it, or trucks with more range"),
        (day => day.Sites.Any(site => site.ServiceMinutes is not null),
            day => day with { Sites = [.. day.Sites.Select(site => site with { ServiceMinutes = null })] },
            "service time: no haul for {0} fits in the shift and the open hours; shorten service_minutes, or widen those"),
        (day => day.Settings.Breaks.Count > 0,
            day => day with { Settings = day.Settings with { Breaks = [] } },
            "breaks: no haul for {0} leaves room for the driver's breaks; widen their windows, or lengthen the shift"),
        (day => day.Settings.Traffic.Count > 0,
            day => day with { Settings = day.Settings with { Traffic = [] } },
            "traffic: it makes every haul for {0} too slow for the shift and the open hours; lengthen or move those"),
    ];

    // A city's network is large, so only the demands that it can serve are kept.
    private readonly Dictionary<int, HashSet<(string Site, string Material)>> servedWithout = [];

    /// <summary>The loaded legs that some tour might drive.</summary>
    /// <param name="network">With the rules applied.</param>
    public static IEnumerable<Leg> Hauls(Network network) => network.Legs.Where(leg => leg.IsLoaded()).Where(new BatteryRange(network).Covers);

    /// <summary>For a demand that no haul can serve: lifts the rules one after another, and names the one with which a haul appears.</summary>
    /// <returns>Null if none appears.</returns>
    public string? ForNoHaul(Shortfall row)
    {
        var day = scenario;
        foreach (var (index, rule) in Rules.Index().Where(rule => rule.Item.IsUsed(day)))
        {
            if (Served(index, day = rule.Lift(day)).Contains((row.Site, row.Material)))
            {
                return string.Format(CultureInfo.InvariantCulture, rule.Reason, row.Site, row.Material);
            }
        }

        return null;
    }

    private HashSet<(string Site, string Material)> Served(int key, Scenario day)
    {
        if (!servedWithout.TryGetValue(key, out var served))
        {
            var network = RoadRules.ApplyTo(TimeSpaceNetwork.Build(day, roads));
            served = servedWithout[key] =
            [
                .. Hauls(network).SelectMany(leg => new[] { leg.FromBand, leg.ToBand }).Distinct().Where(band => band != Network.None)
                    .Select(band => (network.Sites[network.Bands[band].Site].Id, network.Materials[network.Bands[band].Material].Id)),
            ];
        }

        return served;
    }
}
