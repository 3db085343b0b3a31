using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>
/// The carrier's problem (the paper's model M1) in flat arrays: choose tours of the highest total value, subject to bays, fleet sizes
/// and quotas. A node is one fleet at one site. A quota is a range for a daily tonnage: a demand band, or a limit (a range from zero).
/// </summary>
internal sealed class CarrierModel
{
    public CarrierModel(Network network, double[] values)
    {
        (Network, Values) = (network, values);
        (Horizon, SiteCount, FleetCount) = (network.Horizon, network.Sites.Count, network.Fleets.Count);
        Payloads = new Payloads(network.Fleets);
        Quotas =
        [
            .. network.Bands.Select(band => new Quota(band.LeastKg, band.MostKg)),
            .. network.Limits.Select(limit => new Quota(0, limit.MostKg)),
        ];
        Links = [.. network.Legs.Select(LinkOf)];
        MaterialOf = [.. network.Bands.Select(band => band.Material), .. network.Limits.Select(_ => Network.None)];
        foreach (var leg in network.Legs.Where(leg => leg is { Limit: not Network.None, ToBand: not Network.None }))
        {
            MaterialOf[network.Bands.Count + leg.Limit] = leg.Material;
        }

        LegsFrom = LegsByOrigin();
        Scale = TypicalValue();
        ShortfallPrice = 2 * Math.Max(Scale, Enumerable.Range(0, FleetCount).Select(SingleLoadTourCost).DefaultIfEmpty().Max());
    }

    public Network Network { get; }

    /// <summary>What one drive along each leg adds to the objective.</summary>
    public double[] Values { get; }

    public int Horizon { get; }

    public int SiteCount { get; }

    public int FleetCount { get; }

    public int NodeCount => FleetCount * SiteCount;

    public Payloads Payloads { get; }

    /// <summary>The network's demand bands, followed by its limits.</summary>
    public Quota[] Quotas { get; }

    /// <summary>The material of each quota. An intake limit covers all materials, so it has <see cref="Network.None"/>.</summary>
    public int[] MaterialOf { get; }

    /// <summary>One for each of the network's legs, at the same index.</summary>
    public Link[] Links { get; }

    /// <summary>The legs that leave each node.</summary>
    public int[][] LegsFrom { get; }

    /// <summary>The magnitude of a typical leg's value. Tolerances are multiples of it, so the currency does not matter.</summary>
    public double Scale { get; }

    /// <summary>The penalty per main payload of unmet demand. It exceeds the cost of sending a truck out for that load alone.</summary>
    public double ShortfallPrice { get; }

    public int Node(int fleet, int site) => fleet * SiteCount + site;

    public int DepotNode(int fleet) => Node(fleet, Network.Fleets[fleet].Depot);

    public long PayloadKg(int fleet) => Network.Fleets[fleet].PayloadKg;

    public PayloadClass ClassOf(int fleet) => Payloads.ClassOf(PayloadKg(fleet));

    private Link LinkOf(Leg leg)
    {
        var fleet = Network.Fleets[leg.Fleet];
        var limit = leg.Limit == Network.None ? Network.None : Network.Bands.Count + leg.Limit;
        var (origin, destination) =
            (leg.FromBand == Network.None ? limit : leg.FromBand, leg.ToBand == Network.None ? limit : leg.ToBand);
        return new Link(
            leg.Fleet, Node(leg.Fleet, leg.From), Node(leg.Fleet, leg.To), leg.To, leg.Lead, leg.LastDeparture,
            origin, destination, TreatedMaterial: leg.ToBand == Network.None ? leg.Material : Network.None,
            fleet.PayloadKg, LeavesDepot: leg.From == fleet.Depot, GoesHome: leg.To == fleet.Depot);
    }

    private int[][] LegsByOrigin()
    {
        var legs = Enumerable.Range(0, Links.Length).ToLookup(leg => Links[leg].From);
        return [.. Enumerable.Range(0, NodeCount).Select(node => legs[node].ToArray())];
    }

    // Averages over each node's best leg, because most of a large network's legs are too long ever to be driven.
    private double TypicalValue()
    {
        var magnitudes = LegsFrom.Where(legs => legs.Length > 0).Select(legs => Math.Abs(legs.Max(leg => Values[leg])));
        var typical = Math.Max(magnitudes.DefaultIfEmpty().Average(), 0.25 * Values.Select(Math.Abs).DefaultIfEmpty().Average());
        return typical > 0 ? typical : 1;
    }

    /// <summary>The cost, per main payload, of a tour for one load: the costliest leg out of the depot plus twice the costliest other leg.</summary>
    private double SingleLoadTourCost(int fleet)
    {
        double depotLegCost = 0, otherLegCost = 0;
        foreach (var leg in LegsFrom.AsSpan(Node(fleet, 0), SiteCount).ToArray().SelectMany(legs => legs))
        {
            ref var maxCost = ref Links[leg].LeavesDepot ? ref depotLegCost : ref otherLegCost;
            maxCost = Math.Max(maxCost, -Values[leg]);
        }

        return (depotLegCost + 2 * otherLegCost) / Payloads.InLoads(PayloadKg(fleet));
    }
}
