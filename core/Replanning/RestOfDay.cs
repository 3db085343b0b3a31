using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>
/// What some freed trucks can still do, as an ordinary network. Its clock starts one interval before the replan.
/// Each fleet is split in two: the trucks at the depot, and those on the road. The latter enter through a stand-in for the site where
/// they are, which has one bay for each truck at the time that it comes free. One that is not sent in goes straight home.
/// </summary>
internal sealed class RestOfDay
{
    private readonly Network day;
    private readonly Handover handover;
    private readonly ResidualCapacity room;
    private readonly List<NetworkSite> sites;
    private readonly List<NetworkFleet> fleets = [];
    private readonly List<Leg> legs = [];

    /// <param name="spare">By fleet, the trucks that may still leave the depot.</param>
    public RestOfDay(Network day, ResidualCapacity room, IReadOnlyList<Position> onTheRoad, IReadOnlyList<int> spare)
    {
        (this.day, handover, this.room) = (day, day.Handover!, room);
        sites = [.. day.Sites.Select((site, at) => site with { Bays = site.Kind == SiteKind.Depot ? [] : BaysLeft(at) })];
        var open = day.Legs.Where(IsOpen).ToLookup(leg => leg.Fleet);
        var exits = open.SelectMany(fleet => fleet).Concat(handover.Diversions.Where(IsOpen)).Where(leg => !GoesHome(leg))
            .ToLookup(leg => (leg.Fleet, leg.From));
        foreach (var (index, fleet) in day.Fleets.Index())
        {
            // A truck at the depot cannot leave in the interval before the replan, so its first leg is made one longer.
            AddFleet(fleet with { Trucks = spare[index] }, open[index].Select(leg =>
                leg.From != fleet.Depot
                    ? leg
                    : leg with { Intervals = leg.Intervals + 1, Lead = leg.Lead + 1, LastDeparture = leg.LastDeparture - 1 }));
            var trucks = onTheRoad.Where(position => position.Truck.Fleet == index).ToList();
            var entries = trucks.GroupBy(position => (position.Site, position.Truck.Cargo, position.Load))
                .SelectMany(alike => StandIn([.. alike], exits[(index, alike.Key.Site)])).ToList();
            AddFleet(fleet with { Trucks = trucks.Count }, open[index].Where(leg => leg.From != fleet.Depot).Concat(entries));
        }

        Network = day with
        {
            Horizon = day.Horizon - Origin,
            Sites = sites,
            Fleets = fleets,
            Bands = Bands(),
            Limits = [.. day.Limits.Select((_, limit) => room.LimitLeft(limit))],
            Legs = [.. legs.Select(leg => leg with { FirstDeparture = 0, LastDeparture = leg.LastDeparture - Origin })],
            Handover = null,
        };
    }

    public Network Network { get; }

    /// <summary>The trucks that enter through each stand-in, by its index among the sites.</summary>
    public Dictionary<int, List<Position>> StandIns { get; } = [];

    /// <summary>The day's interval at which this network's clock starts.</summary>
    public int Origin => handover.Now - 1;

    private int[] BaysLeft(int site) => [0, .. room.Bays[site].Skip(handover.Now).Select((bays, at) => at == 0 ? 0 : Math.Max(0, bays))];

    private bool GoesHome(Leg leg) => leg.To == day.Fleets[leg.Fleet].Depot;

    private bool IsOpen(Leg leg) =>
        leg.LastDeparture >= handover.Now && room.HasRoomFor(leg) && (GoesHome(leg) || sites[leg.To].Bays.Any(bays => bays > 0));

    private void AddFleet(NetworkFleet fleet, IEnumerable<Leg> own)
    {
        if (fleet.Trucks > 0)
        {
            legs.AddRange(own.Select(leg => leg with { Fleet = fleets.Count }));
            fleets.Add(fleet);
        }
    }

    /// <summary>Adds a site for trucks that are alike but for their times, and returns the legs into and out of it.</summary>
    private List<Leg> StandIn(List<Position> trucks, IEnumerable<Leg> exits)
    {
        var (first, site) = (trucks[0], sites.Count);
        var bays = Enumerable.Range(Origin + 1, day.Horizon - Origin).Select(freeAt => trucks.Count(truck => truck.FreeAt == freeAt));
        sites.Add(day.Sites[first.Site] with { Bays = [.. bays] });
        StandIns[site] = trucks;

        // Leaving a production site empty is the last resort, so a load from there counts several times over.
        var isAtProduction = day.Sites[first.Site].Kind == SiteKind.Production;
        var ways = exits.Where(leg => first.Truck.Cargo switch
        {
            Cargo.OnBoard => leg.IsLoaded() && day.Materials[leg.Material].Id == first.Load,
            Cargo.None => !leg.IsLoaded(),
            _ => true,
        }).ToList();
        var urge = isAtProduction ? 3 * ways.Select(leg => Math.Abs(leg.Margin)).DefaultIfEmpty().Max() : 0;
        var entry = new Leg(
            first.Truck.Fleet, day.Fleets[first.Truck.Fleet].Depot, site, Network.None, Intervals: 0, Lead: 1, FirstDeparture: 0,
            LastDeparture: trucks.Max(truck => truck.FreeAt) - 1, Km: 0, Margin: -(first.WayHome?.Margin ?? 0), Pollution: 0,
            Network.None, Network.None, Network.None);
        return [entry, .. ways.Select(leg => leg with { From = site, Margin = leg.Margin + (leg.IsLoaded() ? urge : 0) })];
    }

    /// <summary>Demand beyond a site's remaining bays is not asked for, which spares the solver a search for the impossible.</summary>
    private List<Band> Bands()
    {
        var largest = new long[day.Bands.Count];
        foreach (var leg in legs)
        {
            foreach (var band in new[] { leg.FromBand, leg.ToBand }.Where(band => band != Network.None))
            {
                largest[band] = Math.Max(largest[band], fleets[leg.Fleet].PayloadKg);
            }
        }

        var waiting = StandIns.Values.SelectMany(trucks => trucks).Where(position => position.Truck.Cargo != Cargo.None).ToLookup(
            truck => truck.Site);
        return
        [
            .. day.Bands.Select((band, at) => room.BandLeft(at) with
            {
                LeastKg = Math.Min(room.ShortKg(at), largest[at] * (sites[band.Site].Bays.Sum() + waiting[band.Site].Count())),
            }),
        ];
    }
}

/// <summary>Where and when a truck on the road comes free.</summary>
/// <param name="WayHome">Null if no road leads there.</param>
internal sealed record Position(TruckState Truck, int Site, int FreeAt, Leg? WayHome)
{
    public string? Load => Truck.Cargo == Cargo.OnBoard ? Truck.Planned[0].Material : null;
}
