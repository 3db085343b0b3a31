using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>
/// Cuts a day down to what one carrier may see: its own trucks, rates and figures, and the sites that are shared or its own. The result is for
/// showing. It has no bound, design or proposal, and would not pass the checker as a whole day.
/// </summary>
internal sealed class CheckedDayFilter(CheckedDay day, string carrier)
{
    private readonly HashSet<string> fleets = [.. day.Scenario.Fleets.Where(fleet => fleet.Carrier == carrier).Select(fleet => fleet.Id)];

    private readonly HashSet<string> usableSites =
        [.. day.Scenario.Sites.Where(site => site.Kind != SiteKind.Depot && (site.Carrier ?? carrier) == carrier).Select(site => site.Id)];

    // What is left at a shared site follows from every carrier's work.
    private readonly HashSet<string> ownProducers =
        [.. day.Scenario.Sites.Where(site => site.Kind == SiteKind.Production && site.Carrier == carrier).Select(site => site.Id)];

    public CheckedDay Apply()
    {
        var (plan, sites) = (OwnOrders(day.Dispatch.Plan), VisibleSites());
        var roads = new RoadTable(day.Roads.Source, [.. day.Roads.Roads.Where(road => sites.Contains(road.From) && sites.Contains(road.To))]);
        var dispatch = new CheckedPlan(plan, OwnFigures(), [.. day.Dispatch.Shortfalls.Where(row => ownProducers.Contains(row.Site))], null)
        {
            // A reason is "limit: detail", and its detail may count or name what belongs to others.
            Unserved = [.. day.Unserved.Where(row => ownProducers.Contains(row.Site)).Select(row => row with { Reason = row.Reason.Split(':')[0] })],
        };
        var trucks = plan.Orders.Select(order => order.Truck).ToHashSet();
        return new CheckedDay(OwnScenario(sites, roads), roads, day.Seed, day.Scheme.ForFleets(fleets), dispatch, null)
        {
            Logs = day.Logs.Where(log => trucks.Contains(log.Key)).ToDictionary(),
        };
    }

    /// <summary>Another carrier's site shows only if this one's trucks unload there.</summary>
    private HashSet<string> VisibleSites() =>
    [
        .. usableSites,
        .. day.Scenario.Fleets.Where(fleet => fleets.Contains(fleet.Id)).Select(fleet => fleet.Depot),
        .. day.Dispatch.Plan.Orders.Concat(day.Scenario.Replan?.Earlier.Orders ?? []).Where(order => fleets.Contains(order.Fleet))
            .Select(order => order.To),
        .. (day.Scenario.Replan?.Progress ?? [])
            .Join(OwnTrucks(day.Dispatch.Plan), entry => entry.Truck, truck => truck, (entry, _) => entry.TurnedAwayFrom)
            .OfType<string>(),
    ];

    /// <summary>Built afresh and not copied, so that notes, and any property added later, stay out.</summary>
    private Scenario OwnScenario(HashSet<string> sites, RoadTable roads) => new(
        day.Scenario.Date,
        day.Scenario.Settings,
        [.. day.Scenario.Sites.Where(site => sites.Contains(site.Id)).Select(site => site.Carrier == carrier ? site : site with { Carrier = null })],
        [.. day.Scenario.Fleets.Where(fleet => fleets.Contains(fleet.Id))],
        [.. day.Scenario.Demand.Where(row => usableSites.Contains(row.Site))],
        roads)
    {
        Bans = [.. day.Scenario.Bans.Where(MayApply)],
        Trucks = [.. day.Scenario.Trucks.Where(truck => fleets.Contains(truck.Fleet))],
        Replan = day.Scenario.Replan is { } replan
            ? new Replan(OwnOrders(replan.Earlier), replan.At, [.. replan.Disruptions.Where(change => IsVisible(change, sites))])
            {
                Progress = [.. replan.Progress.Join(OwnTrucks(replan.Earlier), entry => entry.Truck, truck => truck, (entry, _) => entry)],
                StoodDown = [.. replan.StoodDown.Where(truck => fleets.Contains(truck.Fleet))],
            }
            : null,
    };

    private IEnumerable<string> OwnTrucks(Plan plan) => OwnOrders(plan).Orders.Select(order => order.Truck).Distinct();

    private bool IsVisible(Disruption change, HashSet<string> sites) => change.Kind switch
    {
        DisruptionKind.Slowdown => true,
        DisruptionKind.Breakdown or DisruptionKind.Pin or DisruptionKind.Edit => change.Fleet is { } fleet && fleets.Contains(fleet),
        DisruptionKind.Closure => sites.Contains(change.Subject),
        DisruptionKind.Tonnage => usableSites.Contains(change.Subject),
        DisruptionKind.Ban => change.Ban is { } ban && MayApply(ban),
        _ => false,
    };

    private bool MayApply(Ban ban) => string.IsNullOrEmpty(ban.Fleet) || fleets.Contains(ban.Fleet);

    private Plan OwnOrders(Plan plan) => new([.. plan.Orders.Where(order => fleets.Contains(order.Fleet))]);

    private PlanFigures OwnFigures()
    {
        var trucks = day.Dispatch.Figures.Trucks.Where(fleet => fleets.Contains(fleet.Key)).ToDictionary();
        if (fleets.Count == 0)
        {
            return new PlanFigures { Trucks = trucks };
        }

        var own = day.Dispatch.Figures.Carriers[carrier] with { Trucks = trucks };
        return own with { Carriers = new Dictionary<string, PlanFigures> { [carrier] = own } };
    }
}
