using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>
/// The paper's model M1, laid out for speed: choose tours of the most total value, within the bays, the fleets and the quotas.
/// A node is one fleet at one site. A quota is a demand band or a daily limit, which is a band that starts at zero.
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
        ShortfallPrice = 2 * Math.Max(Scale, Enumerable.Range(0, FleetCount).Select(DearestLoad).DefaultIfEmpty().Max());
    }

    public Network Network { get; }

    /// <summary>What one drive along each leg adds to the objective.</summary>
    public double[] Values { get; }

    public int Horizon { get; }

    public int SiteCount { get; }

    public int FleetCount { get; }

    public int NodeCount => FleetCount * SiteCount;

    public Payloads Payloads { get; }

    public Quota[] Quotas { get; }

    /// <summary>By quota. An intake limit has none.</summary>
    public int[] MaterialOf { get; }

    public Link[] Links { get; }

    /// <summary>The legs that leave each node.</summary>
    public int[][] LegsFrom { get; }

    /// <summary>The size of a typical leg's value. Every tolerance is a multiple of it, so the currency does not matter.</summary>
    public double Scale { get; }

    /// <summary>What it costs to leave one main payload unserved: more than a truck sent out for that load alone.</summary>
    public double ShortfallPrice { get; }

    public int Node(int fleet, int site) => fleet * SiteCount + site;

    public int DepotNode(int fleet) => Node(fleet, Network.Fleets[fleet].Depot);

    public long PayloadKg(int fleet) => Network.Fleets[fleet].PayloadKg;

    public PayloadClass ClassOf(int fleet) => Payloads.ClassOf(PayloadKg(fleet));

    private Link LinkOf(Leg leg)
    {
        var fleet = Network.Fleets[leg.Fleet];
        var limit = leg.Limit == Network.None ? Network.None : Network.Bands.Count + leg.Limit;
        var (first, second) = (leg.FromBand == Network.None ? limit : leg.FromBand, leg.ToBand == Network.None ? limit : leg.ToBand);
        return new Link(
            leg.Fleet, Node(leg.Fleet, leg.From), Node(leg.Fleet, leg.To), leg.To, leg.Lead, leg.LastDeparture,
            first, second, Treats: leg.ToBand == Network.None ? leg.Material : Network.None,
            fleet.PayloadKg, LeavesDepot: leg.From == fleet.Depot, GoesHome: leg.To == fleet.Depot);
    }

    private int[][] LegsByOrigin()
    {
        var legs = Enumerable.Range(0, Links.Length).ToLookup(leg => Links[leg].From);
        return [.. Enumerable.Range(0, NodeCount).Select(node => legs[node].ToArray())];
    }

    // Each node's best leg, because most of a large network's legs are too long ever to be driven.
    private double TypicalValue()
    {
        var sizes = LegsFrom.Where(legs => legs.Length > 0).Select(legs => Math.Abs(legs.Max(leg => Values[leg])));
        var typical = Math.Max(sizes.DefaultIfEmpty().Average(), 0.25 * Values.Select(Math.Abs).DefaultIfEmpty().Average());
        return typical > 0 ? typical : 1;
    }

    private double DearestLoad(int fleet)
    {
        double outward = 0, other = 0;
        foreach (var leg in LegsFrom.AsSpan(Node(fleet, 0), SiteCount).ToArray().SelectMany(legs => legs))
        {
            ref var dearest = ref Links[leg].LeavesDepot ? ref outward : ref other;
            dearest = Math.Max(dearest, -Values[leg]);
        }

        return (outward + 2 * other) / Payloads.InLoads(PayloadKg(fleet));
    }
}
