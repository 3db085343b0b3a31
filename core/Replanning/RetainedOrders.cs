using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Replanning;

/// <summary>Decides which trucks' earlier orders are still feasible after the disruptions.</summary>
internal sealed class RetainedOrders
{
    private readonly Dictionary<(int Fleet, int From), Leg> waysHome;

    public RetainedOrders(Network network, Handover handover)
    {
        var residual = new ResidualCapacity(network, handover.Trucks.SelectMany(truck => truck.Begun));
        waysHome = handover.Diversions.Where(leg => leg.To == network.Fleets[leg.Fleet].Depot).ToDictionary(leg => (leg.Fleet, leg.From));

        // Capacity goes first to loads already on board, then to loads that trucks are on their way to collect, and last to whole tours.
        Trucks =
        [
            .. handover.Trucks.OrderBy(truck => truck.Cargo != Cargo.OnBoard).Select(truck =>
                truck is { Begun: [_, ..], Planned: [{ Tonnes: > 0 } load, ..], Cargo: not Cargo.None }
                && WayHome(truck, residual.SiteOf(load.To))?.LastDeparture > residual.IntervalOf(load.Arrive)
                && residual.TryAdd([load])
                    ? truck with { Begun = [.. truck.Begun, load], Planned = [.. truck.Planned.Skip(1)], Cargo = Cargo.Any }
                    : truck),
        ];
        foreach (var truck in Trucks.Where(truck => truck.Planned.Count > 0))
        {
            var isFeasible = !(truck is { Cargo: Cargo.None, Planned: [{ Tonnes: > 0 }, ..] }) && residual.TryAdd(truck.Planned);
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

    private HashSet<string> SitesWithUnmetDemand { get; }

    public Leg? WayHome(TruckState truck, int site) => waysHome.GetValueOrDefault((truck.Fleet, site));

    /// <summary>
    /// The unaffected trucks, in the order in which to free them. It alternates between those that finish earliest
    /// and those that most often visit sites with unmet demand.
    /// </summary>
    public List<TruckState> RankUnaffected()
    {
        var byFinishTime = Unaffected.OrderBy(truck => truck.Planned[^1].Arrive);
        var byUnmetVisits = Unaffected.OrderByDescending(truck => truck.Planned.Count(order => SitesWithUnmetDemand.Contains(order.To)));
        return [.. byFinishTime.Zip(byUnmetVisits).SelectMany(pair => new[] { pair.First, pair.Second }).Distinct()];
    }
}
