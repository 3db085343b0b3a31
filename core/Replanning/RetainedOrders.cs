using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Replanning;

/// <summary>Which of the earlier orders can still stand after the disruptions.</summary>
internal sealed class RetainedOrders
{
    private readonly Dictionary<(int Fleet, int From), Leg> waysHome;

    public RetainedOrders(Network network, Handover handover)
    {
        var room = new ResidualCapacity(network, handover.Trucks.SelectMany(truck => truck.Begun));
        waysHome = handover.Diversions.Where(leg => leg.To == network.Fleets[leg.Fleet].Depot).ToDictionary(leg => (leg.Fleet, leg.From));

        // A truck keeps the load that it has gone for, and those on board come first. Only then do whole tours compete for what is left.
        Trucks =
        [
            .. handover.Trucks.OrderBy(truck => truck.Cargo != Cargo.OnBoard).Select(truck =>
                truck is { Begun: [_, ..], Planned: [{ Tonnes: > 0 } load, ..], Cargo: not Cargo.None }
                && WayHome(truck, room.SiteOf(load.To))?.LastDeparture > room.IntervalOf(load.Arrive)
                && room.TryAdd([load])
                    ? truck with { Begun = [.. truck.Begun, load], Planned = [.. truck.Planned.Skip(1)], Cargo = Cargo.Any }
                    : truck),
        ];
        foreach (var truck in Trucks.Where(truck => truck.Planned.Count > 0))
        {
            var canStand = !(truck is { Cargo: Cargo.None, Planned: [{ Tonnes: > 0 }, ..] }) && room.TryAdd(truck.Planned);
            (canStand ? Sound : Upset).Add(truck);
        }

        ShortSites = [.. network.Bands.Where((_, band) => room.ShortKg(band) > handover.ExcusedKg[band]).Select(band => network.Sites[band.Site].Id)];
    }

    /// <summary>A load that a truck keeps counts among its begun legs here.</summary>
    public List<TruckState> Trucks { get; }

    /// <summary>The trucks whose remaining orders still fit.</summary>
    public List<TruckState> Sound { get; } = [];

    /// <summary>The trucks that need new orders.</summary>
    public List<TruckState> Upset { get; } = [];

    private HashSet<string> ShortSites { get; }

    public Leg? WayHome(TruckState truck, int site) => waysHome.GetValueOrDefault((truck.Fleet, site));

    /// <summary>Sound trucks, the likeliest to help first: by turns, those that finish earliest and those that work where loads are left.</summary>
    public List<TruckState> Helpers()
    {
        var idle = Sound.OrderBy(truck => truck.Planned[^1].Arrive);
        var near = Sound.OrderByDescending(truck => truck.Planned.Count(order => ShortSites.Contains(order.To)));
        return [.. idle.Zip(near).SelectMany(pair => new[] { pair.First, pair.Second }).Distinct()];
    }
}
