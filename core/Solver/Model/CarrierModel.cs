using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>
/// The carrier's problem (the paper's model M1) in flat arrays: choose tours of the highest total value, subject to bays, fleet sizes
/// and quotas. A node is one fleet at one site in one layer. A quota is a range for a daily tonnage: a demand band, or a limit (a range from zero).
/// </summary>
internal sealed class CarrierModel
{
    /// <summary>Each demand row that falls short counts as this share of a load more, so that a shortfall gathers at few sites.</summary>
    public const double LoadsPerShortRow = 0.15;

    // The graph does not depend on the objective, so all queries about one network share it.
    private static readonly ConditionalWeakTable<Network, Graph> Graphs = [];

    /// <param name="movesMost">See <see cref="MovesMost"/>.</param>
    /// <param name="mainKg">The payload that is a class of its own. By default the one with the most capacity.</param>
    public CarrierModel(Network network, double[] values, bool movesMost = false, long? mainKg = null)
    {
        (Network, Values, MovesMost) = (network, values, movesMost);
        (Horizon, SiteCount, FleetCount) = (network.Horizon, network.Sites.Count, network.Fleets.Count);
        Payloads = new Payloads(network.Fleets, mainKg);
        Quotas =
        [
            .. network.Bands.Select(band => new Quota(band.LeastKg, band.MostKg)),
            .. network.Limits.Select(limit => new Quota(0, limit.MostKg)),
        ];
        (Layers, Service) = (network.Layers, [.. network.Sites.Select(site => site.ServiceIntervals)]);
        (Links, LegsFrom, Arcs, NodeWindows, WaitWindows) = Graphs.GetValue(network, _ => BuildGraph());
        MaterialOf = [.. network.Bands.Select(band => band.Material), .. network.Limits.Select(_ => Network.None)];
        foreach (var leg in network.Legs.Where(leg => leg is { Limit: not Network.None, ToBand: not Network.None }))
        {
            MaterialOf[network.Bands.Count + leg.Limit] = leg.Material;
        }

        Effort = Enumerable.Range(0, FleetCount).Any(HasBattery) ? EffortLimits.WithBatteries : EffortLimits.WithoutBatteries;
        Scale = TypicalValue();
        ShortfallPrice = 2 * Math.Max(Scale, Enumerable.Range(0, FleetCount).Select(SingleLoadTourCost).DefaultIfEmpty().Max());
        if (movesMost)
        {
            ShortfallPrice *= 20;
            Scale = ShortfallPrice / 8;
        }
    }

    public Network Network { get; }

    /// <summary>What one drive along each leg adds to the objective.</summary>
    public double[] Values { get; }

    public int Horizon { get; }

    public int SiteCount { get; }

    public int FleetCount { get; }

    public int Layers { get; }

    public int NodesPerFleet => Layers * SiteCount;

    public int NodeCount => FleetCount * NodesPerFleet;

    /// <summary>By site, the intervals for which a truck holds a bay.</summary>
    public int[] Service { get; }

    public Payloads Payloads { get; }

    /// <summary>The network's demand bands, followed by its limits.</summary>
    public Quota[] Quotas { get; }

    /// <summary>The material of each quota. An intake limit covers all materials, so it has <see cref="Network.None"/>.</summary>
    public int[] MaterialOf { get; }

    /// <summary>One for each of the network's legs, at the same index.</summary>
    public Link[] Links { get; }

    /// <summary>The legs that leave each node.</summary>
    public int[][] LegsFrom { get; }

    /// <summary>Null without rules of the road: every leg can then be tried at every time.</summary>
    public ArcIndex? Arcs { get; }

    /// <summary>By node, the first and last interval in which any leg reaches or leaves it.</summary>
    public (int First, int Last)[] NodeWindows { get; }

    /// <summary>By node, the first and last interval in which a truck might wait there.</summary>
    public (int First, int Last)[] WaitWindows { get; }

    /// <summary>The magnitude of a typical leg's value. Tolerances are multiples of it, so the currency does not matter.</summary>
    public double Scale { get; }

    /// <summary>The penalty per main payload of unmet demand. It exceeds the cost of sending a truck out for that load alone.</summary>
    public double ShortfallPrice { get; }

    /// <summary>
    /// For a day that cannot be met. A shortfall is then penalised by its weight and not by the load, and so heavily that the legs' values
    /// only break ties.
    /// </summary>
    public bool MovesMost { get; }

    public EffortLimits Effort { get; }

    /// <summary>The main payloads that a shortfall is penalised as. Usually even a few kilograms count as a whole load, which they need.</summary>
    public double PenalisedLoads(long unservedKg) => unservedKg == 0 ? 0 : (MovesMost ? LoadsPerShortRow : 1) + Payloads.InLoads(unservedKg);

    /// <summary>The penalty for leaving out one of a quota's loads. By weight it is the last one, which is only partly needed.</summary>
    public double FirstShortfallPrice(Quota quota) =>
        MovesMost && quota.Unmet > 0 ? ShortfallPrice * Payloads.InLoads((quota.Unmet - 1) % Payloads.MainKg + 1) : ShortfallPrice;

    public int Node(int fleet, int site, int layer = 0) => fleet * NodesPerFleet + layer * SiteCount + site;

    public int FleetOf(int node) => node / NodesPerFleet;

    public bool HasBattery(int fleet) => Network.Fleets[fleet].UsableKwh is not null;

    public int DepotNode(int fleet) => Node(fleet, Network.Fleets[fleet].Depot);

    public long PayloadKg(int fleet) => Network.Fleets[fleet].PayloadKg;

    public PayloadClass ClassOf(int fleet) => Payloads.ClassOf(PayloadKg(fleet));

    /// <summary>The quotas that a tour's loads count towards, once for each load.</summary>
    public IEnumerable<int> QuotasOf(Tour tour) =>
        tour.Arcs.SelectMany(arc => new[] { Links[arc.Leg].FromQuota, Links[arc.Leg].ToQuota }).Where(quota => quota != Network.None);

    private Link LinkOf(Leg leg)
    {
        var fleet = Network.Fleets[leg.Fleet];
        var limit = leg.Limit == Network.None ? Network.None : Network.Bands.Count + leg.Limit;
        var (origin, destination) =
            (leg.FromBand == Network.None ? limit : leg.FromBand, leg.ToBand == Network.None ? limit : leg.ToBand);
        var (goesHome, window) = (leg.To == fleet.Depot, Network.HasRoadRules ? leg.FirstDeparture : 0);
        return new Link(
            leg.Fleet, Node(leg.Fleet, leg.From, leg.FromLayer), Node(leg.Fleet, leg.To, goesHome ? 0 : leg.ToLayer), leg.To, leg.Lead,
            Service: goesHome || leg.IsBreak ? 0 : Service[leg.To], FirstDeparture: window, leg.LastDeparture, origin, destination,
            TreatedMaterial: leg.ToBand == Network.None ? leg.Material : Network.None, fleet.PayloadKg, leg.Kwh,
            LeavesDepot: leg.From == fleet.Depot, goesHome);
    }

    private Graph BuildGraph()
    {
        Link[] links = [.. Network.Legs.Select(LinkOf)];
        var (byOrigin, waits) = (Enumerable.Range(0, links.Length).ToLookup(leg => links[leg].From), new (int First, int Last)[NodeCount]);
        Array.Fill(waits, Network.HasRoadRules ? (Horizon, -1) : (0, Horizon - 1));
        var windows = Enumerable.Repeat<(int First, int Last)>(Network.HasRoadRules ? (Horizon, 0) : (0, Horizon), NodeCount).ToArray();
        foreach (ref readonly var link in links.AsSpan())
        {
            Widen(ref windows[link.From], link.FirstDeparture, link.LastDeparture);
            Widen(ref windows[link.To], link.FirstDeparture + link.Lead, link.LastDeparture + link.Lead);
            waits[link.To].First = Math.Min(waits[link.To].First, link.FirstDeparture + link.Lead);
            waits[link.From].Last = Math.Max(waits[link.From].Last, link.LastDeparture - 1);
        }

        return new Graph(
            links,
            [.. Enumerable.Range(0, NodeCount).Select(node => byOrigin[node].ToArray())],
            Network.HasRoadRules ? new ArcIndex(links, NodeCount, Horizon) : null,
            windows,
            waits);

        static void Widen(ref (int First, int Last) window, int first, int last) =>
            window = (Math.Min(window.First, first), Math.Max(window.Last, last));
    }

    // Averages over each node's best leg, because most of a large network's legs are too long ever to be driven.
    private double TypicalValue()
    {
        var magnitudes = LegsFrom.Select(legs => legs.Where(leg => !Links[leg].IsBreak).Max(leg => (double?)Values[leg]))
            .OfType<double>().Select(Math.Abs);
        var typical = Math.Max(magnitudes.DefaultIfEmpty().Average(), 0.25 * Values.Select(Math.Abs).DefaultIfEmpty().Average());
        return typical > 0 ? typical : 1;
    }

    /// <summary>The cost, per main payload, of a tour for one load: the costliest leg out of the depot plus twice the costliest other leg.</summary>
    private double SingleLoadTourCost(int fleet)
    {
        double depotLegCost = 0, otherLegCost = 0;
        foreach (var leg in LegsFrom.AsSpan(Node(fleet, 0), NodesPerFleet).ToArray().SelectMany(legs => legs))
        {
            ref var maxCost = ref Links[leg].LeavesDepot ? ref depotLegCost : ref otherLegCost;
            maxCost = Math.Max(maxCost, -Values[leg]);
        }

        return (depotLegCost + 2 * otherLegCost) / Payloads.InLoads(PayloadKg(fleet));
    }

    private sealed record Graph(
        Link[] Links, int[][] LegsFrom, ArcIndex? Arcs, (int First, int Last)[] NodeWindows, (int First, int Last)[] WaitWindows);
}
