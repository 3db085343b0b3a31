using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Verification;

/// <summary>When a plan's trucks drive or are served, and so when they stand idle. Times are interval numbers.</summary>
internal sealed class TruckTime
{
    private readonly Network network;
    private readonly Dictionary<string, bool[]> isTaken = [];
    private readonly Dictionary<string, int[]> takenByFleet;

    /// <param name="network">With the rules applied.</param>
    public TruckTime(Scenario scenario, Network network, Plan plan)
    {
        this.network = network;
        takenByFleet = network.Fleets.ToDictionary(fleet => fleet.Id, _ => new int[network.Horizon]);
        var services = network.Sites.ToDictionary(site => site.Id, site => site.Kind == SiteKind.Depot ? 0 : site.ServiceIntervals);
        foreach (var order in plan.Orders)
        {
            Take(order.Truck, order.Fleet, network.IntervalOf(order.Depart), network.IntervalOf(order.Arrive) + services[order.To]);
        }

        TonnesPerInterval = plan.Orders.Sum(order => order.Tonnes) / Math.Max(1, takenByFleet.Values.Sum(taken => taken.Sum()));
        foreach (var change in scenario.Replan?.Disruptions.Where(change => change.Kind == DisruptionKind.Breakdown) ?? [])
        {
            Take(change.Subject, change.Fleet!, network.IntervalOf(change.From), network.Horizon);
        }
    }

    /// <summary>What a working truck moves, on average. It is 0 if the plan moves nothing.</summary>
    public double TonnesPerInterval { get; }

    /// <summary>The intervals, from this one on, in which any of these legs can leave.</summary>
    public static HashSet<int> Departures(IEnumerable<Leg> legs, int from) =>
    [
        .. legs.Select(leg => (First: Math.Max(from, leg.FirstDeparture), Last: leg.LastDeparture)).Distinct()
            .SelectMany(window => Enumerable.Range(window.First, Math.Max(0, window.Last - window.First + 1))),
    ];

    /// <summary>Those that never go out count too. A broken truck does not.</summary>
    public int IdleTrucks(int fleet, int interval) =>
        interval < network.Horizon ? network.Fleets[fleet].Trucks - takenByFleet[network.Fleets[fleet].Id][interval] : 0;

    public bool IsIdle(string truck, int interval) => interval < network.Horizon && !isTaken[truck][interval];

    private void Take(string truck, string fleet, int from, int until)
    {
        var taken = isTaken.GetValueOrDefault(truck) ?? (isTaken[truck] = new bool[network.Horizon]);
        for (var interval = Math.Max(0, from); interval < Math.Min(until, network.Horizon); interval++)
        {
            takenByFleet[fleet][interval] += taken[interval] ? 0 : 1;
            taken[interval] = true;
        }
    }
}
