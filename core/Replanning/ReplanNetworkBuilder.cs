using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>Adds a replan to the day's network: closures remove bays, and a <see cref="Handover"/> records the state of each truck.</summary>
internal sealed class ReplanNetworkBuilder(Scenario scenario, Replan replan, Network network, LegCatalogue catalogue)
{
    private readonly LegPricer pricer = new(scenario);
    private readonly Dictionary<string, DateTimeOffset> breakdowns = replan.Breakdowns();
    private readonly Dictionary<string, TruckProgress> progress = replan.CurrentProgress();
    private readonly Dictionary<string, int> fleets = scenario.Fleets.Index().ToDictionary(fleet => fleet.Item.Id, fleet => fleet.Index);
    private readonly HashSet<string> producers = [.. scenario.Sites.Where(site => site.Kind == SiteKind.Production).Select(site => site.Id)];
    private readonly ILookup<string, Disruption> closures =
        replan.Disruptions.Where(change => change.Kind == DisruptionKind.Closure).ToLookup(change => change.Subject);

    private readonly ILookup<string, TruckProgress> history = replan.Progress.ToLookup(entry => entry.Truck);

    public Network Apply()
    {
        var earlier = replan.Earlier.Orders.OrderBy(order => order.Leg).ToLookup(order => order.Truck);
        var pinned = replan.Disruptions.Where(change => change.Kind == DisruptionKind.Pin)
            .Select(pin => new TruckOrders(pin.Subject, pin.Fleet!, [.. earlier[pin.Subject]])).Concat(replan.GivenOrders)
            .Select(tour => new TruckState(tour.Truck, fleets[tour.Fleet], tour.Orders, [], IsBroken: false, Cargo.Any) { IsPinned = true });
        var brokenSpares = replan.Disruptions.Where(change => change.Kind == DisruptionKind.Breakdown)
            .Select(change => new TruckState(change.Subject, fleets[change.Fleet!], [], [], IsBroken: true, Cargo.None));
        var trucks = pinned.Concat(earlier.Select(tour => StateOf([.. tour]))).Concat(brokenSpares).DistinctBy(truck => truck.Name).ToList();

        // A diversion can start where a truck is now, wherever it drops its next load, or at a charger on its way home.
        var stops = scenario.Sites.Where(site => site.Kind is not (SiteKind.Production or SiteKind.Depot)).Select(site => site.Id).ToList();
        var origins = trucks.Where(truck => truck.Begun.Count > 0).ToLookup(truck => truck.Fleet, truck => truck.Begun[^1].To);
        var excused = replan.Excused.ToLookup(row => (row.Site, row.Material), row => (long)Math.Ceiling(row.Tonnes * 1000));
        return network with
        {
            Sites = [.. network.Sites.Select(site => site with { Bays = [.. site.Bays.Select((bays, at) => IsClosedIn(site.Id, at) ? 0 : bays)] })],
            Handover = new Handover(
                (int)Math.Max(0, Math.Ceiling((replan.At - network.Start).TotalMinutes / network.IntervalMinutes)),
                [.. trucks.OrderBy(truck => truck.Name, StringComparer.Ordinal)],
                [.. origins.SelectMany(fleet => catalogue.Diversions(fleet.Key, fleet.Concat(stops).ToHashSet()))],
                [.. network.Bands.Select(band => excused[(network.Sites[band.Site].Id, network.Materials[band.Material].Id)].Sum())],
                replan.FreesEveryTruck),
        };
    }

    private TruckState StateOf(List<Order> tour)
    {
        var (name, known) = (tour[0].Truck, progress.GetValueOrDefault(tour[0].Truck));
        var isBroken = breakdowns.TryGetValue(name, out var since);
        var begun = tour.FindAll(
            order => known is null ? order.Depart < replan.At && !(isBroken && order.Depart >= since) : order.Leg <= known.LastLeg);
        var planned = tour[begun.Count..].TakeWhile(order => !isBroken || (since > replan.At && ServedAt(order) <= since)).ToList();
        var turnedAway = known?.TurnedAwayFrom is not null && begun is [.., { Tonnes: > 0 } load] ? load : null;
        var cargo = begun is not [.., var last] || turnedAway is not null ? Cargo.Any
            : FindsClosed(last, known) ? Cargo.None
            : known?.Holds is not null ? Cargo.OnBoard
            : last.Arrive < replan.At && known?.ReadyAt is null && planned is [{ Tonnes: > 0 }, ..] && producers.Contains(last.To) ? Cargo.OnBoard
            : Cargo.Any;
        return new TruckState(name, fleets[tour[0].Fleet], turnedAway is null ? begun : begun[..^1], planned, isBroken, cargo)
        {
            ReadyAt = known?.ReadyAt is { } ready ? network.IntervalOf(ready) : 0,
            Load = cargo == Cargo.OnBoard ? known?.Holds ?? planned[0].Material : null,
            TurnedAway = turnedAway,
        };
    }

    private DateTimeOffset ServedAt(Order order) =>
        order.Arrive.AddMinutes(pricer.ServiceIntervals(scenario.Sites.First(site => site.Id == order.To)) * network.IntervalMinutes);

    private bool FindsClosed(Order last, TruckProgress? known) =>
        (last.Tonnes == 0 && history[last.Truck].Any(entry => entry.LastLeg == last.Leg && entry.TurnedAwayFrom == last.To))
        || closures[last.To].Any(closure =>
            closure.HoldsAt(last.Arrive) || (known?.ReadyAt is { } ready && closure.HoldsAt(ready.AddMinutes(-network.IntervalMinutes))));

    private bool IsClosedIn(string site, int interval)
    {
        var start = network.Start.AddMinutes(interval * network.IntervalMinutes);
        return closures[site].Any(closure => closure.From < start.AddMinutes(network.IntervalMinutes) && !(closure.Until <= start));
    }
}
