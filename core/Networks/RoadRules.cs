using System.Runtime.CompilerServices;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks;

/// <summary>
/// The rules of the road that the solver applies to a stored network: batteries, traffic, bans and breaks. Those that only allow or price
/// a leg, such as carriers and the cost by the kilometre, are in <see cref="LegCatalogue"/> and <see cref="LegPricer"/>.
/// </summary>
internal sealed class RoadRules
{
    /// <summary>About four times what a city of 300 sites needs with every rule.</summary>
    private const int MaxLegs = 4_000_000;

    // Fee design asks about one network a hundred times.
    private static readonly ConditionalWeakTable<Network, Lazy<RoadRules>> Known = [];

    private readonly ILegRule[] legRules;

    private RoadRules(Network stored, Scenario scenario)
    {
        var (clock, pricer, batteries) = (new ShiftClock(scenario), new LegPricer(scenario), new BatteryRule(scenario));
        List<NetworkSite> sites =
        [
            .. stored.Sites.Zip(scenario.Sites, (site, source) =>
                site with { ServiceIntervals = pricer.ServiceIntervals(source), RechargeKwh = batteries.RechargeKwh(source) }),
        ];
        List<NetworkFleet> fleets =
        [
            .. stored.Fleets.Zip(scenario.Fleets, (fleet, source) =>
                fleet with { UsableKwh = batteries.UsableKwh(source), Plates = scenario.PlatesOf(source.Id) }),
        ];
        (Batteries, Traffic, Bans) = (batteries, new TrafficRule(scenario, clock), new BanRule(scenario, clock));
        Breaks = new BreakCalendar(scenario.Settings, clock);
        var breakRule = new BreakRule(Breaks, sites, stored.Horizon);

        // Bans and breaks depend on a leg's duration, so they come after traffic.
        legRules = [batteries, Traffic, Bans, breakRule];
        List<Leg> legs = [];
        foreach (var fleet in stored.Legs.GroupBy(leg => leg.Fleet))
        {
            List<Leg> pieces = [.. fleet.SelectMany(Apply).Concat(breakRule.BreaksOf(fleet.Key)).Take(MaxLegs + 1 - legs.Count)];
            if (legs.Count + pieces.Count > MaxLegs)
            {
                throw ProblemCode.OverLimit.ToException($"{scenario.Date:O}", $"with its traffic, bans and breaks, the day is over the limit of " +
                    $"{MaxLegs:N0} legs; use a longer intervalMinutes or fewer windows, merge fleets, or split the sites into districts");
            }

            var reachability = new Reachability(sites, fleets[fleet.Key].Depot, stored.Horizon, stored.AllowsWaiting, breakRule.Layers)
            {
                TrucksMayBeAnywhere = stored.Handover is not null,
            };
            legs.AddRange(reachability.Trim(pieces));
        }

        Network = stored with { Sites = sites, Fleets = fleets, Legs = legs, Layers = breakRule.Layers, HasRoadRules = true };
    }

    /// <summary>The network with every rule applied.</summary>
    public Network Network { get; }

    public BatteryRule Batteries { get; }

    public TrafficRule Traffic { get; }

    public BanRule Bans { get; }

    public BreakCalendar Breaks { get; }

    public static bool AreUsedBy(Scenario scenario) =>
        scenario.Settings is not { Breaks: [], Traffic: [], PollutionPerKwh: 0, SteadyTours: not true }
        || scenario.Bans.Count + scenario.Trucks.Count > 0
        || scenario.Replan is not null
        || scenario.Sites.Any(site => site is not { ServiceMinutes: null, Carrier: null, Kind: not SiteKind.Charger })
        || scenario.Fleets.Any(fleet => fleet is not { BatteryKwh: null, CostPerKm: 0, Carries: [], Carrier: null });

    /// <summary>Null if the day uses no rule of the road.</summary>
    public static RoadRules? Of(Network stored) =>
        stored.Scenario is { } scenario ? Known.GetValue(stored, _ => new(() => new RoadRules(stored, scenario))).Value : null;

    /// <summary>The network that the solver works on: the stored one, with any rules of the road applied.</summary>
    public static Network ApplyTo(Network stored) => Of(stored)?.Network ?? stored;

    /// <summary>The pieces and copies that a stored leg becomes.</summary>
    public IEnumerable<Leg> Apply(Leg leg) => legRules.Aggregate((IEnumerable<Leg>)[leg], (legs, rule) => legs.SelectMany(rule.Apply));
}
