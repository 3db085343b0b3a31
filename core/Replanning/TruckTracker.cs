using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>Follows a truck along its orders, to find where it will be free, with what charge, and after which breaks.</summary>
internal sealed class TruckTracker
{
    private readonly Network day;
    private readonly RoadRules rules;
    private readonly LegCatalogue catalogue;
    private readonly Dictionary<string, int> sites;
    private readonly Dictionary<string, int> begunLegs;
    private readonly ILookup<string, Disruption> closures;
    private readonly ILookup<string, TruckProgress> progress;

    public TruckTracker(RoadRules rules)
    {
        var scenario = rules.Network.Scenario!;
        (this.rules, day, catalogue) = (rules, rules.Network, new LegCatalogue(scenario, scenario.Roads!, new TonnageLimits(scenario)));
        sites = day.Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        begunLegs = day.Handover!.Trucks.ToDictionary(truck => truck.Name, truck => truck.Begun.Count + (truck.TurnedAway is null ? 0 : 1));
        closures = scenario.Replan!.Disruptions.Where(change => change.Kind == DisruptionKind.Closure).ToLookup(change => change.Subject);
        progress = scenario.Replan.Progress.ToLookup(entry => entry.Truck);
    }

    public int IndexOf(string site) => sites[site];

    public bool MayHaul(int fleet, int from, int to, string material) => catalogue.Allows(fleet, from, to, material);

    /// <summary>The position after the truck's begun legs. A driver who is too late for a break's window rests before driving on.</summary>
    public TruckPosition PositionOf(TruckState truck)
    {
        var position = new TruckPosition(truck, day.Fleets[truck.Fleet].Depot, 0, FullCharge(truck), 0, BreakCalendar.SinceYesterday);
        foreach (var (index, order) in truck.Begun.Index())
        {
            position = AfterBegun(position, order, truck.Begun.ElementAtOrDefault(index + 1) ?? truck.Planned.ElementAtOrDefault(0));
        }

        var (freeAt, breaks) = (Math.Max(position.FreeAt, Math.Max(day.Handover!.Now, truck.ReadyAt)), position.Breaks);
        for (; position.RestingSince > rules.Breaks.LatestStart(breaks); breaks++)
        {
            freeAt = Math.Max(freeAt, rules.Breaks.EndEvenIfLate(breaks, position.RestingSince));
        }

        return position with { FreeAt = freeAt, Breaks = breaks };
    }

    /// <summary>Whether the truck can still drive its planned orders, with the day's roads, bans, breaks and chargers as they are now.</summary>
    public bool CanDrivePlanned(TruckState truck)
    {
        var position = PositionOf(truck);

        // Only the first move after a replan may go where no ordinary leg does, and only the way straight home may outlast the shift.
        var isAtFirstMove = truck.Begun.Count > 0 && truck.Begun.Count == begunLegs[truck.Name];
        var isRecall = isAtFirstMove && truck.Planned.Select(order => day.Sites[sites[order.To]].Kind).ToList()
            is [SiteKind.Depot] or [SiteKind.Charger, SiteKind.Depot];
        foreach (var (index, order) in truck.Planned.Index())
        {
            var (leg, departure, isFirstMove) = (LegOf(truck, order), day.IntervalOf(order.Depart), isAtFirstMove && index == 0);
            var mayWait = day.AllowsWaiting || isFirstMove || day.Sites[leg.From].Kind == SiteKind.Depot;
            if (departure < position.FreeAt || (!mayWait && departure > position.FreeAt) || leg.From != position.Site
                || !(catalogue.Allows(truck.Fleet, leg.From, leg.To, order.Material) || (isFirstMove && IsDiversion(leg)))
                || (!isRecall && departure + (day.AllowsWaiting ? leg.Intervals : 0) > day.Horizon)
                || rules.Traffic.RoadBetween(order.From, order.To) is null || rules.Traffic.At(leg, departure).Intervals != leg.Intervals
                || !CanDrive(position, leg, departure, out position))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether no ban forbids the leg, and it leaves the truck its reserve and the driver time for the next break.</summary>
    public bool CanDrive(TruckPosition position, Leg leg, int departure, out TruckPosition next)
    {
        next = After(position, leg, departure);
        return next.Charge >= 0 && next.RestingSince <= rules.Breaks.LatestStart(next.Breaks) && !rules.Bans.Forbids(leg, departure);
    }

    /// <summary>The position after one more leg. Its charge is below zero if the truck would not get there.</summary>
    public TruckPosition After(TruckPosition position, Leg leg, int departure)
    {
        var (site, arrival) = (day.Sites[leg.To], departure + leg.Intervals);
        return position with
        {
            Site = leg.To,
            FreeAt = arrival + site.ServiceIntervals,
            Charge = BatteryRule.ChargeAfter(position.Charge, rules.Batteries.Kwh(leg), site.RechargeKwh, FullCharge(position.Truck)),
            Breaks = rules.Breaks.CountAfterRest(position.Breaks, position.RestingSince, departure),
            RestingSince = site.Kind is SiteKind.Charger or SiteKind.Depot ? arrival : arrival + site.ServiceIntervals,
        };
    }

    /// <summary>A leg with as much as traffic, bans and batteries depend on. Null if there is no road.</summary>
    public Leg? LegBetween(int fleet, string from, string to, bool isLoaded) => rules.Traffic.RoadBetween(from, to) is { } road
        ? Bare(fleet, from, to, isLoaded, road.Km)
        : null;

    /// <summary>The loaded legs from a gate to another end: straight there, or else by way of the load's origin. Null if roads are missing.</summary>
    public Leg[]? WayOn(int fleet, string gate, string to, string origin) => gate == to ? []
        : LegBetween(fleet, gate, to, isLoaded: true) is { } direct ? [direct]
        : (LegBetween(fleet, gate, origin, isLoaded: true), LegBetween(fleet, origin, to, isLoaded: true)) is ({ } back, { } on) ? [back, on]
        : null;

    /// <summary>The sites that have turned the truck away on this leg, in order.</summary>
    public List<string> GatesOf(Order order) =>
        [.. progress[order.Truck].Where(entry => entry.LastLeg == order.Leg).Select(entry => entry.TurnedAwayFrom).OfType<string>()];

    private bool IsDiversion(Leg leg) => !leg.IsLoaded() && (day.Sites[leg.From].Kind, day.Sites[leg.To].Kind)
        is (SiteKind.Production, SiteKind.Production or SiteKind.Depot or SiteKind.Charger) or (SiteKind.Charger, SiteKind.Charger);

    /// <summary>What has been driven is taken as it is: a late rest counts as a break, and a battery may have gone below its reserve.</summary>
    private TruckPosition AfterBegun(TruckPosition position, Order order, Order? next)
    {
        var (leg, departure, breaks) = (LegOf(position.Truck, order), day.IntervalOf(order.Depart), position.Breaks);
        while (breaks < rules.Breaks.Count && rules.Breaks.EndEvenIfLate(breaks, position.RestingSince) <= departure)
        {
            breaks++;
        }

        // A closure does not take back the charge of a truck that had left again before it was reported.
        var findsClosed = GatesOf(order).Contains(order.To)
            || closures[order.To].Any(closure => closure.HoldsAt(order.Arrive) && !HadLeft(next, closure.PlannedAt));
        var charge = position.Charge - rules.Batteries.Kwh(leg) + (findsClosed ? 0 : day.Sites[leg.To].RechargeKwh);
        var lateUntil = progress[order.Truck].Where(entry => entry.IsLate && entry.LastLeg == order.Leg).Max(entry => entry.ReadyAt);
        var after = After(position, leg, departure);
        return after with
        {
            Charge = charge is < 0 and > -BatteryRule.ToleranceKwh ? 0 : Math.Min(charge, FullCharge(position.Truck)),
            Breaks = breaks,
            RestingSince = Math.Max(after.RestingSince, lateUntil is { } time ? day.IntervalOf(time) : 0),
        };
    }

    private bool HadLeft(Order? order, DateTimeOffset time) =>
        order is not null && (order.Depart < time || progress[order.Truck].Any(entry => entry.PlannedAt <= time && order.Leg <= entry.LastLeg));

    private double FullCharge(TruckState truck) => day.Fleets[truck.Fleet].UsableKwh ?? double.PositiveInfinity;

    /// <summary>The order as a leg, with the kilometres of its way past any gates that turned it away.</summary>
    private Leg LegOf(TruckState truck, Order order)
    {
        List<string> stops = [order.From, .. GatesOf(order), order.To];
        var km = stops.Zip(stops.Skip(1), (from, to) => WayOn(truck.Fleet, from, to, order.From) ?? []).Sum(way => way.Sum(leg => leg.Km));
        var isLoaded = order.Tonnes > 0 || (stops.Count > 2 && day.Sites[sites[order.To]].Kind == SiteKind.Depot);
        return Bare(truck.Fleet, order.From, order.To, isLoaded, km) with { Intervals = day.IntervalOf(order.Arrive) - day.IntervalOf(order.Depart) };
    }

    private Leg Bare(int fleet, string from, string to, bool isLoaded, double km) => new(
        fleet, sites[from], sites[to], Material: isLoaded ? 0 : Network.None, Intervals: 0, Lead: 0, FirstDeparture: 0, LastDeparture: 0, km,
        Margin: 0, Pollution: 0, Network.None, Network.None, Network.None);
}

/// <summary>Where and when a truck becomes free, and in what state.</summary>
/// <param name="Charge">Above the reserve. Infinite without a battery.</param>
/// <param name="Breaks">The breaks that the driver had before the rest that begins at <paramref name="RestingSince"/>.</param>
internal sealed record TruckPosition(TruckState Truck, int Site, int FreeAt, double Charge, int Breaks, int RestingSince)
{
    public string? Load => Truck.Cargo == Cargo.OnBoard ? Truck.Load : null;
}
