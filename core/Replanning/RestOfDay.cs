using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>
/// The replanning subproblem as an ordinary <see cref="Domain.Networks.Network"/>, so that the usual solver can plan it. Its clock starts
/// one interval before the replan. Each fleet is split in two: the trucks at the depot, and those on the road. Every tour must start at
/// a depot, so a truck on the road takes an artificial leg to a dummy copy of the site where it is. The dummy site has one bay per truck,
/// at the time that the truck becomes free, and the leg takes the charge that the truck has used so far. A truck that the solver leaves
/// unused is recalled.
/// </summary>
internal sealed class RestOfDay
{
    private readonly Network day;
    private readonly RoadRules rules;
    private readonly ReplanLegs dayLegs;
    private readonly WaysHome waysHome;
    private readonly Handover handover;
    private readonly ResidualCapacity residual;
    private readonly List<NetworkSite> sites;
    private readonly List<NetworkFleet> fleets = [];
    private readonly List<Leg> legs = [];

    /// <param name="spare">By fleet, the trucks that may still leave the depot.</param>
    public RestOfDay(
        RoadRules rules, ReplanLegs dayLegs, ResidualCapacity residual, WaysHome waysHome, IReadOnlyList<TruckPosition> onTheRoad,
        IReadOnlyList<int> spare)
    {
        (this.rules, this.dayLegs, this.residual, this.waysHome) = (rules, dayLegs, residual, waysHome);
        (day, handover) = (rules.Network, rules.Network.Handover!);
        sites = [.. day.Sites.Select((site, at) => site with { Bays = site.Kind == SiteKind.Depot ? [] : BaysLeft(at) })];
        var usable = day.Legs.Where(IsUsable).ToLookup(leg => leg.Fleet);
        var exits = usable.SelectMany(fleet => fleet).Concat(dayLegs.Diversions.Where(IsUsable)).Where(leg => !GoesHome(leg) && !leg.IsBreak)
            .ToLookup(leg => (leg.Fleet, leg.From));
        foreach (var (index, fleet) in day.Fleets.Index())
        {
            // A truck at the depot cannot leave in the interval before the replan, so its first leg is made one longer.
            AddFleet(fleet with { Trucks = spare[index] }, usable[index].Select(leg =>
                leg.From != fleet.Depot ? leg : Earlier(leg, 1) with { Intervals = leg.Intervals + 1, Lead = leg.Lead + 1 }));
            var trucks = onTheRoad.Where(position => position.Truck.Fleet == index && position.FreeAt <= day.Horizon && position.Charge >= 0)
                .ToList();
            var entries = trucks.GroupBy(position => (position.Site, position.Truck.Cargo, position.Load, position.Charge, BreakState(position)))
                .SelectMany(alike => AddDummySite([.. alike], exits[(index, alike.Key.Site)])).ToList();
            AddFleet(fleet with { Trucks = trucks.Count }, usable[index].Where(leg => leg.From != fleet.Depot).Concat(entries));
        }

        Network = day with
        {
            Horizon = day.Horizon - StartInterval,
            Sites = sites,
            Fleets = fleets,
            Bands = Bands(),
            Limits = [.. day.Limits.Select((_, limit) => residual.LimitLeft(limit))],
            Legs = [.. legs.Select(leg => Earlier(leg, StartInterval))],
            Handover = null,
            Scenario = null,
        };
    }

    public Network Network { get; }

    /// <summary>The trucks that enter through each dummy site, keyed by its site index.</summary>
    public Dictionary<int, List<TruckPosition>> DummySites { get; } = [];

    /// <summary>The day's interval at which this network's clock starts.</summary>
    public int StartInterval => handover.Now - 1;

    private static Leg Earlier(Leg leg, int intervals) => leg with
    {
        FirstDeparture = Math.Max(0, leg.FirstDeparture - intervals),
        LastDeparture = leg.LastDeparture - intervals,
    };

    /// <summary>What decides a driver's breaks from here on. Rest before the next window opens counts for nothing.</summary>
    private (int Breaks, int RestingSince) BreakState(TruckPosition position) => position.Breaks < rules.Breaks.Count
        ? (position.Breaks, Math.Max(position.RestingSince, rules.Breaks.Opens(position.Breaks)))
        : (position.Breaks, 0);

    /// <summary>The departures at which the driver, resting until then, has had the breaks of the leg's layer.</summary>
    private IEnumerable<Leg> InLayerOf(TruckPosition position, Leg leg) =>
        leg.Within(handover.Now, day.Horizon)
            .SplitBy<bool>(departure => rules.Breaks.CountAfterRest(position.Breaks, position.RestingSince, departure) == leg.FromLayer ? true : null)
            .Select(each => each.Piece with { FromLayer = 0 });

    private int[] BaysLeft(int site) =>
        [0, .. residual.Bays[site].Skip(handover.Now).Select((bays, at) => at == 0 ? 0 : Math.Max(0, bays))];

    private bool GoesHome(Leg leg) => leg.To == day.Fleets[leg.Fleet].Depot;

    private bool IsUsable(Leg leg) =>
        leg.LastDeparture >= handover.Now && residual.HasCapacityFor(leg) && (GoesHome(leg) || sites[leg.To].Bays.Any(bays => bays > 0));

    private void AddFleet(NetworkFleet fleet, IEnumerable<Leg> own)
    {
        if (fleet.Trucks > 0)
        {
            legs.AddRange(own.Select(leg => leg with { Fleet = fleets.Count }));
            fleets.Add(fleet);
        }
    }

    /// <summary>Adds a dummy site for trucks that differ only in when they become free, and returns the legs into and out of it.</summary>
    private List<Leg> AddDummySite(List<TruckPosition> trucks, IEnumerable<Leg> exits)
    {
        var (first, site) = (trucks[0], sites.Count);
        var bays = Enumerable.Range(StartInterval + 1, day.Horizon - StartInterval).Select(freeAt => trucks.Count(truck => truck.FreeAt == freeAt));
        sites.Add(day.Sites[first.Site] with { Bays = [.. bays], ServiceIntervals = 1, RechargeKwh = 0 });
        DummySites[site] = trucks;

        // Leaving a production site empty is the last resort, so loaded legs from there get a large incentive.
        var isAtProduction = day.Sites[first.Site].Kind == SiteKind.Production;
        var allowedExits = exits.Where(leg => first.Truck.Cargo switch
        {
            Cargo.OnBoard => leg.IsLoaded() && day.Materials[leg.Material].Id == first.Load,
            Cargo.None => !leg.IsLoaded(),
            _ => true,
        }).SelectMany(leg => InLayerOf(first, leg)).ToList();
        var loadIncentive = isAtProduction ? ReplanLegs.IncentiveOver(allowedExits) : 0;

        // Entering saves the recall, and any diesel charge on its kilometres. If that is impossible, it saves a stranded truck,
        // which is worth more than any way home costs.
        var recall = waysHome.Direct(first);
        var saving = recall is not null ? -recall.Margin : dayLegs.IncentiveOverFleet(first.Truck.Fleet);
        var entry = new Leg(
            first.Truck.Fleet, day.Fleets[first.Truck.Fleet].Depot, site, Network.None, Intervals: 0, Lead: 1, FirstDeparture: 0,
            LastDeparture: trucks.Max(truck => truck.FreeAt) - 1, Km: -recall?.Km ?? 0, Margin: saving, Pollution: 0,
            Network.None, Network.None, Network.None)
        {
            Kwh = day.Fleets[first.Truck.Fleet].UsableKwh - first.Charge ?? 0,
        };
        return [entry, .. allowedExits.Select(leg => leg with { From = site, Margin = leg.Margin + (leg.IsLoaded() ? loadIncentive : 0) })];
    }

    /// <summary>
    /// The residual bands, with each minimum capped at what the site's remaining bays can handle,
    /// so that the solver does not search for demand that cannot be met.
    /// </summary>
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

        var waiting = DummySites.Values.SelectMany(trucks => trucks).Where(position => position.Truck.Cargo != Cargo.None).ToLookup(
            truck => truck.Site);
        return
        [
            .. day.Bands.Select((band, at) => residual.BandLeft(at) with
            {
                LeastKg = Math.Min(
                    residual.UnmetKg(at),
                    largest[at] * (sites[band.Site].Bays.Sum() / sites[band.Site].ServiceIntervals + waiting[band.Site].Count())),
            }),
        ];
    }
}
