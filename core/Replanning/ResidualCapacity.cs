using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>The bays, demand bands and daily limits that are left once a set of orders is counted.</summary>
internal sealed class ResidualCapacity
{
    private readonly Network network;
    private readonly Dictionary<string, int> sites;
    private readonly Dictionary<(string Site, string? Material), int> bands;
    private readonly Dictionary<(string? Site, string? Material), int> limits;
    private readonly long[] bandKg;
    private readonly long[] limitKg;

    public ResidualCapacity(Network network, IEnumerable<Order> orders)
    {
        this.network = network;
        sites = network.Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        bands = network.Bands.Index().ToDictionary(band => (Site(band.Item.Site)!, Material(band.Item.Material)), band => band.Index);
        limits = network.Limits.Index().ToDictionary(limit => (Site(limit.Item.Site), Material(limit.Item.Material)), limit => limit.Index);
        (bandKg, limitKg) = (new long[bands.Count], new long[limits.Count]);
        Bays = [.. network.Sites.Select(site => site.Bays.ToArray())];
        foreach (var order in orders)
        {
            Add(order, 1);
        }

        string? Site(int site) => site == Network.None ? null : network.Sites[site].Id;

        string? Material(int material) => material == Network.None ? null : network.Materials[material].Id;
    }

    /// <summary>By site and interval. Below zero where a begun leg leads to a site that has closed.</summary>
    public int[][] Bays { get; }

    /// <summary>Whether a truck that arrives then has a bay for the whole of its service.</summary>
    public bool HasBay(int site, int arrival) =>
        Enumerable.Range(arrival, network.Sites[site].ServiceIntervals).All(at => at < Bays[site].Length && Bays[site][at] > 0);

    public long UnmetKg(int band) => Math.Max(0, network.Bands[band].LeastKg - bandKg[band]);

    public Band BandLeft(int band) => network.Bands[band] with { LeastKg = UnmetKg(band), MostKg = Math.Max(0, BandSlack(band)) };

    public Limit LimitLeft(int limit) => network.Limits[limit] with { MostKg = Math.Max(0, LimitSlack(limit)) };

    public bool HasCapacityFor(Leg leg) => HasCapacity(leg.FromBand, leg.ToBand, leg.Limit, network.Fleets[leg.Fleet].PayloadKg);

    /// <summary>Takes all of the orders, or none if any does not fit.</summary>
    public bool TryAdd(IReadOnlyList<Order> orders)
    {
        var taken = 0;
        for (; taken < orders.Count && Fits(orders[taken]); taken++)
        {
            Add(orders[taken], 1);
        }

        if (taken < orders.Count)
        {
            orders.Take(taken).ToList().ForEach(order => Add(order, -1));
        }

        return taken == orders.Count;
    }

    public bool Fits(Order order)
    {
        // A site whose tonnage was changed to zero has no band, so a load fits only if each end has a band or is a facility.
        var (from, to, limit) = QuotasOf(order);
        return (Is(order.To, SiteKind.Depot) || HasBay(sites[order.To], network.IntervalOf(order.Arrive)))
            && (order.Tonnes == 0 || (HasCapacity(from, to, limit, Kg(order))
                && (from != Network.None || Is(order.From, SiteKind.Facility)) && (to != Network.None || Is(order.To, SiteKind.Facility))));
    }

    private static long Kg(Order order) => (long)Math.Round(order.Tonnes * 1000);

    private long BandSlack(int band) => network.Bands[band].MostKg - bandKg[band];

    private long LimitSlack(int limit) => network.Limits[limit].MostKg - limitKg[limit];

    private bool HasCapacity(int from, int to, int limit, long kg) =>
        (from == Network.None || BandSlack(from) >= kg) && (to == Network.None || BandSlack(to) >= kg)
            && (limit == Network.None || LimitSlack(limit) >= kg);

    private void Add(Order order, int count)
    {
        var (site, arrival) = (sites[order.To], network.IntervalOf(order.Arrive));
        for (var at = arrival; at < Math.Min(arrival + network.Sites[site].ServiceIntervals, Bays[site].Length); at++)
        {
            Bays[site][at] -= count;
        }

        var (from, to, limit) = QuotasOf(order);
        foreach (var (totals, quota) in new[] { (bandKg, from), (bandKg, to), (limitKg, limit) }.Where(each => each.Item2 != Network.None))
        {
            totals[quota] += count * Kg(order);
        }
    }

    private (int From, int To, int Limit) QuotasOf(Order order) => order.Tonnes == 0
        ? (Network.None, Network.None, Network.None)
        : (bands.GetValueOrDefault((order.From, order.Material), Network.None),
            bands.GetValueOrDefault((order.To, order.Material), Network.None),
            limits.GetValueOrDefault(Is(order.From, SiteKind.Facility) ? (null, order.Material) : (order.To, null), Network.None));

    private bool Is(string site, SiteKind kind) => network.Sites[sites[site]].Kind == kind;
}
