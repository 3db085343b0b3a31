using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>Adds a replan to the day's network: closures remove bays, and a <see cref="Handover"/> records the state of each truck.</summary>
internal sealed class ReplanNetworkBuilder(Scenario scenario, Replan replan, Network network, LegCatalogue catalogue)
{
    private readonly Dictionary<string, DateTimeOffset> breakdowns = replan.Breakdowns();
    private readonly Dictionary<string, TruckProgress> progress = replan.CurrentProgress();
    private readonly Dictionary<string, int> fleets = scenario.Fleets.Index().ToDictionary(fleet => fleet.Item.Id, fleet => fleet.Index);
    private readonly HashSet<string> producers = [.. scenario.Sites.Where(site => site.Kind == SiteKind.Production).Select(site => site.Id)];
    private readonly ILookup<string, Disruption> closures =
        replan.Disruptions.Where(change => change.Kind == DisruptionKind.Closure).ToLookup(change => change.Subject);

    public Network Apply()
    {
        var withOrders = replan.Earlier.Orders.OrderBy(order => order.Leg).GroupBy(order => order.Truck).Select(tour => StateOf([.. tour])).ToList();
        var brokenSpares = replan.Disruptions.Where(change => change.Kind == DisruptionKind.Breakdown)
            .ExceptBy(withOrders.Select(truck => truck.Name), change => change.Subject)
            .Select(change => new TruckState(change.Subject, fleets[change.Fleet!], [], [], IsBroken: true, Cargo.None));

        // A diversion can start where a truck is now, where it drops its next load, or at a charger on its way home.
        var chargers = scenario.Sites.Where(site => site.Kind == SiteKind.Charger).Select(site => site.Id).ToList();
        var origins = withOrders
            .SelectMany(truck => truck.Planned.Take(2).Select(order => order.From).Concat(chargers).Select(site => (truck.Fleet, From: site)))
            .ToLookup(origin => origin.Fleet, origin => origin.From);
        var excused = replan.Excused.ToLookup(row => (row.Site, row.Material), row => (long)Math.Ceiling(row.Tonnes * 1000));
        return network with
        {
            Sites = [.. network.Sites.Select(site => site with { Bays = [.. site.Bays.Select((bays, at) => IsClosedIn(site.Id, at) ? 0 : bays)] })],
            Handover = new Handover(
                (int)Math.Max(0, Math.Ceiling((replan.At - network.Start).TotalMinutes / network.IntervalMinutes)),
                [.. withOrders.Concat(brokenSpares).OrderBy(truck => truck.Name, StringComparer.Ordinal)],
                [.. origins.SelectMany(fleet => catalogue.Diversions(fleet.Key, fleet.ToHashSet()))],
                [.. network.Bands.Select(band => excused[(network.Sites[band.Site].Id, network.Materials[band.Material].Id)].Sum())],
                replan.FreesEveryTruck),
        };
    }

    private TruckState StateOf(List<Order> tour)
    {
        var isBroken = breakdowns.TryGetValue(tour[0].Truck, out var since);
        var known = progress.GetValueOrDefault(tour[0].Truck);
        var begun = tour.FindAll(
            order => known is null ? order.Depart < replan.At && !(isBroken && order.Depart >= since) : order.Leg <= known.LastLeg);
        var planned = isBroken ? [] : tour[begun.Count..];
        var cargo = (begun, planned) is not ([.., var last], [var next, ..]) ? Cargo.Any
            : closures[last.To].Any(closure => closure.Closes(last.To, last.Arrive) || ClosesOnLateTruck(closure)) ? Cargo.None
            : last.Arrive < replan.At && known?.ReadyAt is null && next.Tonnes > 0 && producers.Contains(last.To) ? Cargo.OnBoard
            : Cargo.Any;
        return new TruckState(tour[0].Truck, fleets[tour[0].Fleet], begun, planned, isBroken, cargo)
        {
            ReadyAt = known?.ReadyAt is { } ready ? network.IntervalOf(ready) : 0,
        };

        bool ClosesOnLateTruck(Disruption closure) =>
            known?.ReadyAt is { } time && closure.Closes(closure.Subject, time.AddMinutes(-network.IntervalMinutes));
    }

    private bool IsClosedIn(string site, int interval)
    {
        var start = network.Start.AddMinutes(interval * network.IntervalMinutes);
        return closures[site].Any(closure => closure.From < start.AddMinutes(network.IntervalMinutes) && !(closure.Until <= start));
    }
}
