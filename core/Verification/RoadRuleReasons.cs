using System.Globalization;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>Names the rule of the road that keeps every truck from a demand.</summary>
internal sealed class RoadRuleReasons(Scenario scenario, RoadTable roads)
{
    private const string OutOfRange =
        "battery: no truck that may serve {0} can haul for it and get home on its charge; add a charger near it, or trucks with more range";

    /// <summary>Each rule that can take away every haul: the day without it, and what to say if the hauls then come back.</summary>
    private static readonly (Func<Scenario, bool> IsUsed, Func<Scenario, Scenario> Lift, string Reason)[] Rules =
    [
        (day => day.Sites.Any(site => site.Carrier is not null),
            day => day with { Sites = [.. day.Sites.Select(site => site with { Carrier = null })] },
            "carrier: the carrier that may load for {0} has no truck that can; give it trucks, or change the site's carrier"),
        (day => day.Fleets.Any(fleet => fleet.Carries.Count > 0),
            day => day with { Fleets = [.. day.Fleets.Select(fleet => fleet with { Carries = [] })] },
            "carries: no fleet that can serve {0} carries {1}; add it to a fleet's carries"),
        (HasBans, WithoutBans, "ban: bans keep every truck from hauling for {0}; shorten a ban, or add trucks that it does not cover"),
        (day => day.Fleets.Any(fleet => fleet.BatteryKwh is not null),
            day => day with { Fleets = [.. day.Fleets.Select(fleet => fleet with { BatteryKwh = null })] },
            OutOfRange),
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

    private ChargerCalls? calls;

    /// <summary>The loaded legs that some tour might drive, under each demand that they serve.</summary>
    /// <param name="network">With the rules applied.</param>
    public static ILookup<int, Leg> HaulsByBand(Network network) => TimedBatteryRange.Drives(network).Where(leg => leg.IsLoaded())
        .SelectMany(leg => new[] { (Band: leg.FromBand, leg), (Band: leg.ToBand, leg) })
        .Where(haul => haul.Band != Network.None).ToLookup(haul => haul.Band, haul => haul.leg);

    /// <summary>The demands that have such a leg.</summary>
    public static HashSet<(string Site, string Material)> Served(Network network) =>
    [
        .. HaulsByBand(network).Select(hauls => network.Bands[hauls.Key])
            .Select(band => (network.Sites[band.Site].Id, network.Materials[band.Material].Id)),
    ];

    public static bool HasBans(Scenario day) => day.Bans.Count > 0 || day.Replan?.Disruptions.Any(change => change.Ban is not null) == true;

    public static Scenario WithoutBans(Scenario day) => day with
    {
        Bans = [],
        Replan = day.Replan is { } replan ? replan with { Disruptions = [.. replan.Disruptions.Where(change => change.Ban is null)] } : null,
    };

    /// <summary>For a demand that no haul can serve: lifts the rules one after another, and names the one with which a haul appears.</summary>
    /// <returns>Null if none appears.</returns>
    public string? ForNoHaul(Shortfall row)
    {
        var day = scenario;
        foreach (var (index, rule) in Rules.Index().Where(rule => rule.Item.IsUsed(day)))
        {
            var lifted = rule.Lift(day);
            if (Served(index, lifted).Contains((row.Site, row.Material)))
            {
                return rule.Reason == OutOfRange && (calls ??= new ChargerCalls(day, roads)).Needed(row) is var (minutes, chargers)
                    ? $"battery: a call at a charger adds too little to haul for {row.Site} and get home; " +
                        $"raise service_minutes to {minutes} at {UnservedReasons.JoinNames(chargers)}, or raise charge_kw there"
                    : string.Format(CultureInfo.InvariantCulture, rule.Reason, row.Site, row.Material);
            }

            day = lifted;
        }

        return null;
    }

    private HashSet<(string Site, string Material)> Served(int key, Scenario day) =>
        servedWithout.GetValueOrDefault(key) ?? (servedWithout[key] = Served(RoadRules.ApplyTo(TimeSpaceNetwork.Build(day, roads))));
}
