using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Core.Replanning;

/// <summary>Decides which trucks' earlier orders are still feasible after the disruptions.</summary>
internal sealed class RetainedOrders
{
    private readonly Network network;
    private readonly ResidualCapacity residual;

    public RetainedOrders(RoadRules rules)
    {
        var handover = (network = rules.Network).Handover!;
        residual = new ResidualCapacity(network, handover.Trucks.SelectMany(truck => truck.Begun));
        Tracker = new TruckTracker(rules);
        WaysHome = new WaysHome(rules, Tracker);
        var diverter = new LoadDiverter(rules, Tracker, WaysHome, residual);

        // Capacity goes first to loads already on board, then to loads that trucks are on their way to collect, and last to whole tours.
        Trucks =
        [
            .. handover.Trucks.OrderBy(truck => (truck.TurnedAway is null, truck.Cargo != Cargo.OnBoard)).Select(truck => truck switch
            {
                { IsBroken: true } => UntilBreakdown(truck.TurnedAway is null ? truck : diverter.Redirect(truck) ?? truck with { Planned = [] }),
                { TurnedAway: not null } => diverter.Redirect(truck) ?? truck with { Planned = [] },
                { Cargo: Cargo.OnBoard, Planned: not [{ Tonnes: > 0 }, ..] } => diverter.Unload(truck) ?? truck,
                _ => WithNextLoad(truck) ?? truck,
            }),
        ];
        foreach (var truck in Trucks.Where(truck => truck is { IsBroken: false, IsPinned: false, TurnedAway: null } && !IsDone(truck)))
        {
            var isFeasible = truck.Planned is [.., var last] && IsHome(truck, last) && CanKeep(truck) && residual.TryAdd(truck.Planned);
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
    public bool MayUse(int fleet) => network.Scenario!.Replan!.Carrier is not { } carrier || network.Scenario.Fleets[fleet].Carrier == carrier;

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

    private bool IsHome(TruckState truck, Order order) => order.To == network.Sites[network.Fleets[truck.Fleet].Depot].Id;

    private bool IsDone(TruckState truck) => truck.Begun is [.., var last] ? IsHome(truck, last) : truck.Planned.Count == 0;

    private bool CanKeep(TruckState truck) => truck is not { Cargo: Cargo.None, Planned: [{ Tonnes: > 0 }, ..] } && Tracker.CanDrivePlanned(truck);

    private TruckState? WithNextLoad(TruckState truck) => truck is { Begun: [_, ..], Planned: [{ Tonnes: > 0 } load, ..] }
        && CanKeep(truck with { Planned = [load] })
        && truck with { Begun = [.. truck.Begun, load], Planned = [.. truck.Planned.Skip(1)], Cargo = Cargo.Any } is var delivered
        && WaysHome.EndsWithinShift(Tracker.PositionOf(delivered))
        && residual.TryAdd([load])
            ? delivered
            : null;

    /// <summary>A truck that is to stop at a later time keeps as many of its orders until then as still fit, and gets no others.</summary>
    private TruckState UntilBreakdown(TruckState truck)
    {
        var kept = truck.Planned.ToList();
        while (kept.Count > 0 && !(CanKeep(truck with { Planned = kept }) && residual.TryAdd(kept)))
        {
            kept.RemoveAt(kept.Count - 1);
        }

        return truck with { Begun = [.. truck.Begun, .. kept], Planned = [] };
    }
}
