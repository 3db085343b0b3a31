using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>
/// The tours fixed so far, and the residual problem that they leave: the free bays, trucks and quotas.
/// With no tours it is the whole day's problem; once rounding ends, it is the finished plan.
/// </summary>
internal sealed class PartialPlan
{
    private readonly CarrierModel model;
    private readonly int[] bays;

    public PartialPlan(CarrierModel model, IEnumerable<Tour> tours)
    {
        this.model = model;
        Quotas = [.. model.Quotas];
        MaxTrucks = [.. model.Network.Fleets.Select(fleet => fleet.Trucks)];
        MinTrucks = new int[MaxTrucks.Length];
        bays = new int[model.SiteCount * (model.Horizon + 1)];
        for (var site = 0; site < model.SiteCount; site++)
        {
            var calendar = model.Network.Sites[site].Bays;
            for (var interval = 0; interval < calendar.Count; interval++)
            {
                Bays(site, interval + 1) = calendar[interval];
            }
        }

        foreach (var tour in tours)
        {
            Fix(tour);
        }
    }

    public List<Tour> Tours { get; } = [];

    /// <summary>The objective value of the fixed tours.</summary>
    public double Value { get; private set; }

    /// <summary>What is left of each quota after the fixed tours.</summary>
    public Quota[] Quotas { get; }

    /// <summary>Trucks that may still go out, by fleet.</summary>
    public int[] MaxTrucks { get; }

    /// <summary>Trucks that must still go out, by fleet. Zero unless fleet branching has set a lower bound.</summary>
    public int[] MinTrucks { get; }

    /// <summary>The payload classes that still have trucks.</summary>
    public PayloadClass Classes
    {
        get
        {
            var classes = PayloadClass.None;
            for (var fleet = 0; fleet < MaxTrucks.Length; fleet++)
            {
                classes |= MaxTrucks[fleet] > 0 ? model.ClassOf(fleet) : PayloadClass.None;
            }

            return classes;
        }
    }

    /// <summary>
    /// Whether new tours must leave enough waste to supply the backfill sites. With inexact dual prices, too much would go to facilities.
    /// It is off when backfill demand may be impossible to meet, since the waste would then be held back for nothing.
    /// </summary>
    public bool ReservesForBackfill { get; set; }

    public long UnservedKg => Quotas.Sum(quota => quota.Unmet);

    /// <summary>Free bays in the interval that ends at this time.</summary>
    public ref int Bays(int site, int end) => ref bays[site * (model.Horizon + 1) + end];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasBayFor(in Link link, int departure) => departure >= link.FirstDeparture && departure <= link.LastDeparture
        && (link.Service == 0 || CanServe(link.ToSite, departure + link.Lead));

    /// <summary>Whether a bay is free throughout a service that ends at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanServe(int site, int freeAt)
    {
        // No interval ends at time zero, so the loop stops there at the latest.
        for (int end = freeAt, start = freeAt - model.Service[site]; end > start; end--)
        {
            if (Bays(site, end) <= 0)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasCapacityFor(in Link link) =>
        HasCapacity(link.FromQuota, link.PayloadKg) && HasCapacity(link.ToQuota, link.PayloadKg);

    /// <summary>The day's quotas, with each unmet demand lowered to what these tours move.</summary>
    public Quota[] QuotasAsServed() =>
        [.. model.Quotas.Zip(Quotas, (original, left) => original with { Least = original.Least - left.Unmet })];

    /// <summary>The network with only the trucks, bays and tonnages that these tours leave. Its legs are the same.</summary>
    public Network ResidualNetwork() => model.Network with
    {
        Fleets = [.. model.Network.Fleets.Select((fleet, at) => fleet with { Trucks = TrucksLeft(at) })],
        Sites = [.. model.Network.Sites.Select((site, at) => site with { Bays = [.. site.Bays.Select((_, interval) => Bays(at, interval + 1))] })],
        Bands = [.. model.Network.Bands.Zip(Quotas, (band, left) => band with { LeastKg = left.Unmet, MostKg = left.Most })],
        Limits = [.. model.Network.Limits.Zip(Quotas.Skip(model.Network.Bands.Count), (limit, left) => limit with { MostKg = left.Most })],
    };

    /// <summary>The value less the penalty for what is unserved.</summary>
    public double PenalisedValue => Value - model.ShortfallPrice * Quotas.Sum(quota => model.PenalisedLoads(quota.Unmet));

    private long ShortfallKg =>
        UnservedKg + Quotas.Count(quota => quota.Unmet > 0) * (long)(CarrierModel.LoadsPerShortRow * model.Payloads.MainKg);

    /// <summary>Compares by unserved demand first, with a little added for each demand row that falls short, and then by objective value.</summary>
    public bool IsBetterThan(PartialPlan that) => ShortfallKg.CompareTo(that.ShortfallKg) is not 0 and var order
        ? order < 0
        : Value > that.Value + 1e-9 * model.Scale;

    /// <summary>A new plan with these tours fixed, under this plan's bounds on trucks per fleet. This plan must have no tours itself.</summary>
    public PartialPlan With(IEnumerable<Tour> tours)
    {
        var copy = new PartialPlan(model, []) { ReservesForBackfill = ReservesForBackfill };
        MaxTrucks.CopyTo(copy.MaxTrucks, 0);
        MinTrucks.CopyTo(copy.MinTrucks, 0);
        foreach (var tour in tours)
        {
            copy.Fix(tour);
        }

        return copy;
    }

    /// <summary>Stops any more trucks of these payload classes from going out.</summary>
    public void ExcludeClasses(PayloadClass classes)
    {
        for (var fleet = 0; fleet < MaxTrucks.Length; fleet++)
        {
            MaxTrucks[fleet] = classes.HasFlag(model.ClassOf(fleet)) ? 0 : MaxTrucks[fleet];
            MinTrucks[fleet] = Math.Min(MinTrucks[fleet], MaxTrucks[fleet]);
        }
    }

    /// <summary>Makes every truck without a tour available again.</summary>
    public void RestoreTrucks()
    {
        for (var fleet = 0; fleet < MaxTrucks.Length; fleet++)
        {
            MaxTrucks[fleet] = TrucksLeft(fleet);
        }
    }

    public void Fix(Tour tour)
    {
        Tours.Add(tour);
        MaxTrucks[tour.Fleet]--;
        MinTrucks[tour.Fleet] = Math.Max(0, MinTrucks[tour.Fleet] - 1);
        foreach (var arc in tour.Arcs)
        {
            ref readonly var link = ref model.Links[arc.Leg];
            Value += model.Values[arc.Leg];
            AddLoads(link, 1);
            for (var earlier = 0; earlier < link.Service; earlier++)
            {
                Bays(link.ToSite, arc.Departure + link.Lead - earlier)--;
            }
        }
    }

    /// <summary>Counts loads on the leg towards its quotas. A negative count undoes that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLoads(in Link link, int loads)
    {
        if (link.FromQuota != Network.None)
        {
            Quotas[link.FromQuota] = Quotas[link.FromQuota].After(loads * link.PayloadKg);
        }

        if (link.ToQuota != Network.None)
        {
            Quotas[link.ToQuota] = Quotas[link.ToQuota].After(loads * link.PayloadKg);
        }
    }

    /// <summary>The fleet's trucks that have no tour, whatever bounds <see cref="MaxTrucks"/> has been given.</summary>
    private int TrucksLeft(int fleet) => model.Network.Fleets[fleet].Trucks - Tours.Count(tour => tour.Fleet == fleet);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasCapacity(int quota, long kg) => quota == Network.None || Quotas[quota].Most >= kg;
}
