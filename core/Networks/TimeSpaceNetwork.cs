using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks;

/// <summary>Builds the paper's time-space network (section 3.1), keeping only arcs that some tour can use (section 4.1.3).</summary>
internal static class TimeSpaceNetwork
{
    /// <summary>About ten times the arcs of a city of 300 sites.</summary>
    public const long MaxArcs = 60_000_000;

    public static Network Build(Scenario scenario, RoadTable roads)
    {
        var settings = scenario.Settings;
        var limits = new TonnageLimits(scenario);
        var sites = scenario.Sites.Select(site => new NetworkSite(site.Id, site.Kind, BayCalendar.Of(site, scenario))
        {
            MarketFees = site.MarketFee is null ? null : [.. limits.Materials.Select(material => settings.MarketFeeAt(site, material))],
        }).ToList();
        var catalogue = new LegCatalogue(scenario, roads, limits);
        var allowsWaiting = settings.Rules == RuleSet.Operations;

        var hasRoadRules = RoadRules.AreUsedBy(scenario);
        List<NetworkFleet> fleets = [];
        List<Leg> legs = [];
        foreach (var (index, fleet) in scenario.Fleets.Index())
        {
            var depot = sites.FindIndex(site => site.Id == fleet.Depot);
            var legsAllowed = (int)(MaxArcs / settings.Horizon()) - legs.Count;
            var candidates = fleet.Trucks == 0 ? [] : catalogue.LegsOf(index).Take(legsAllowed + 1).ToList();
            if (candidates.Count > legsAllowed)
            {
                throw ProblemCode.OverLimit.ToException($"{scenario.Date:O}", $"the day's network is over the limit of {MaxArcs:N0} arcs; " +
                    "use a longer intervalMinutes, merge fleets, or split the sites into districts");
            }

            fleets.Add(new NetworkFleet(fleet.Id, fleet.Trucks, TonnageLimits.PayloadKg(fleet), depot));

            // With rules of the road, which departures a tour can use is known only once they have been applied.
            legs.AddRange(hasRoadRules ? candidates : new Reachability(sites, depot, settings.Horizon(), allowsWaiting).Trim(candidates));
        }

        var network = new Network(
            scenario.ShiftStart(),
            settings.IntervalMinutes,
            settings.Horizon(),
            allowsWaiting,
            sites,
            fleets,
            [.. limits.Materials.Select(material => new NetworkMaterial(material, settings.MarketFeeOf(material)))],
            limits.Bands,
            limits.Limits,
            legs)
        { Scenario = hasRoadRules ? scenario with { Roads = roads } : null };
        return scenario.Replan is { } replan ? new ReplanNetworkBuilder(scenario, replan, network, catalogue).Apply() : network;
    }
}
