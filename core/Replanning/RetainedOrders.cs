using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>Decides which trucks' earlier orders are still feasible after the disruptions.</summary>
internal sealed class RetainedOrders
{
    private readonly Scenario? scenario;

    public RetainedOrders(Network network, RoadRules? rules)
    {
        var handover = network.Handover!;
        scenario = network.Scenario;
        var residual = new ResidualCapacity(network, handover.Trucks.SelectMany(truck => truck.Begun));
        Tracker = new TruckTracker(network, rules);
        WaysHome = new WaysHome(network, rules, Tracker);

        // Capacity goes first to loads already on board, then to loads that trucks are on their way to collect, and last to whole tours.
        Trucks =
        [
            .. handover.Trucks.OrderBy(truck => truck.Cargo != Cargo.OnBoard).Select(truck =>
                truck is { Begun: [_, ..], Planned: [{ Tonnes: > 0 } load, ..], Cargo: not Cargo.None }
                && truck with { Begun = [.. truck.Begun, load], Planned = [.. truck.Planned.Skip(1)], Cargo = Cargo.Any } is var delivered
                && Tracker.CanDrivePlanned(truck with { Planned = [load] })
                && WaysHome.EndsWithinShift(Tracker.PositionOf(delivered))
                && residual.TryAdd([load])
                    ? delivered
                    : truck),
        ];
        foreach (var truck in Trucks.Where(truck => truck.Planned.Count > 0))
        {
            // A tour that ended away from home was allowed only since all of it had begun, which a driver's report can disprove.
            var isFeasible = !(truck is { Cargo: Cargo.None, Planned: [{ Tonnes: > 0 }, ..] })
                && truck.Planned[^1].To == network.Sites[network.Fleets[truck.Fleet].Depot].Id
                && Tracker.CanDrivePlanned(truck) && residual.TryAdd(truck.Planned);
            (isFeasible ? Unaffected : Affected).Add(truck);
        }

        SitesWithUnmetDemand =
            [.. network.Bands.Where((_, band) => residual.UnmetKg(band) > handover.ExcusedKg[band]).Select(band => network.Sites[band.Site].Id)];
    }

    /// <summary>Every truck's state. If a truck keeps its next load, that leg is counted among its begun legs.</summary>
    public List<TruckState> Trucks { get; }

    /// <summary>The trucks whose remaining orders still fit.</summary>
    public List<TruckState> Unaffected { get; } = [];

    /// <summary>The trucks that need new orders.</summary>
    public List<TruckState> Affected { get; } = [];

    public TruckTracker Tracker { get; }

    public WaysHome WaysHome { get; }

    private HashSet<string> SitesWithUnmetDemand { get; }

    /// <summary>Whether the fleet's spare and unaffected trucks may get new orders. One carrier's replan leaves the others' alone.</summary>
    public bool MayUse(int fleet) => scenario?.Replan?.Carrier is not { } carrier || scenario.Fleets[fleet].Carrier == carrier;

    /// <summary>
    /// The unaffected trucks that may be used, in the order in which to free them. It alternates between those that finish
    /// earliest and those that most often visit sites with unmet demand.
    /// </summary>
    public List<TruckState> RankUnaffected()
    {
        var usable = Unaffected.FindAll(truck => MayUse(truck.Fleet));
        var byFinishTime = usable.OrderBy(truck => truck.Planned[^1].Arrive);
        var byUnmetVisits = usable.OrderByDescending(truck => truck.Planned.Count(order => SitesWithUnmetDemand.Contains(order.To)));
        return [.. byFinishTime.Zip(byUnmetVisits).SelectMany(pair => new[] { pair.First, pair.Second }).Distinct()];
    }
}
