using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>What is left of the day once some tours are fixed.</summary>
internal sealed class Remainder
{
    private readonly CarrierModel model;
    private readonly int[] bays;

    public Remainder(CarrierModel model, IEnumerable<Tour> tours)
    {
        this.model = model;
        Quotas = [.. model.Quotas];
        Trucks = [.. model.Network.Fleets.Select(fleet => fleet.Trucks)];
        FewestTrucks = new int[Trucks.Length];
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

    /// <summary>The fixed tours' total.</summary>
    public double Value { get; private set; }

    public Quota[] Quotas { get; }

    /// <summary>Trucks that may still go out, by fleet.</summary>
    public int[] Trucks { get; }

    /// <summary>Trucks that must still go out, by fleet. Only a branch of the bound asks for any.</summary>
    public int[] FewestTrucks { get; }

    /// <summary>The payload classes that still have trucks.</summary>
    public PayloadClass Classes
    {
        get
        {
            var classes = PayloadClass.None;
            for (var fleet = 0; fleet < Trucks.Length; fleet++)
            {
                classes |= Trucks[fleet] > 0 ? model.ClassOf(fleet) : PayloadClass.None;
            }

            return classes;
        }
    }

    /// <summary>
    /// Whether tours must leave enough waste for the backfill sites. Rough prices would let too much go to facilities.
    /// It is off where backfill may be out of reach, since waste would then be saved in vain.
    /// </summary>
    public bool SavesForBackfill { get; set; }

    public long UnservedKg => Quotas.Sum(quota => quota.Short);

    /// <summary>Free bays, by the time at which the service ends and the truck is free.</summary>
    public ref int Bays(int site, int freeAt) => ref bays[site * (model.Horizon + 1) + freeAt];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasBayFor(in Link link, int departure) =>
        departure <= link.LastDeparture && (link.GoesHome || Bays(link.ToSite, departure + link.Lead) > 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasRoomFor(in Link link) => HasRoom(link.FirstQuota, link.PayloadKg) && HasRoom(link.SecondQuota, link.PayloadKg);

    /// <summary>The day's quotas, with each unmet demand lowered to what these tours move.</summary>
    public Quota[] QuotasAsServed() => [.. model.Quotas.Zip(Quotas, (whole, left) => whole with { Least = whole.Least - left.Short })];

    /// <summary>Serving more comes first, then value.</summary>
    public bool IsBetterThan(Remainder that) =>
        UnservedKg != that.UnservedKg ? UnservedKg < that.UnservedKg : Value > that.Value + 1e-9 * model.Scale;

    /// <summary>What these tours leave of a day that has this one's limits on the trucks that go out. It must have no tours itself.</summary>
    public Remainder With(IEnumerable<Tour> tours)
    {
        var day = new Remainder(model, []) { SavesForBackfill = SavesForBackfill };
        Trucks.CopyTo(day.Trucks, 0);
        FewestTrucks.CopyTo(day.FewestTrucks, 0);
        foreach (var tour in tours)
        {
            day.Fix(tour);
        }

        return day;
    }

    /// <summary>Keeps the remaining trucks of these classes at home.</summary>
    public void Retire(PayloadClass classes)
    {
        for (var fleet = 0; fleet < Trucks.Length; fleet++)
        {
            Trucks[fleet] = classes.HasFlag(model.ClassOf(fleet)) ? 0 : Trucks[fleet];
            FewestTrucks[fleet] = Math.Min(FewestTrucks[fleet], Trucks[fleet]);
        }
    }

    /// <summary>Makes every truck without a tour available again.</summary>
    public void Recall()
    {
        for (var fleet = 0; fleet < Trucks.Length; fleet++)
        {
            Trucks[fleet] = model.Network.Fleets[fleet].Trucks - Tours.Count(tour => tour.Fleet == fleet);
        }
    }

    public void Fix(Tour tour)
    {
        Tours.Add(tour);
        Trucks[tour.Fleet]--;
        FewestTrucks[tour.Fleet] = Math.Max(0, FewestTrucks[tour.Fleet] - 1);
        foreach (var arc in tour.Arcs)
        {
            ref readonly var link = ref model.Links[arc.Leg];
            Value += model.Values[arc.Leg];
            Carry(link, 1);
            if (!link.GoesHome)
            {
                Bays(link.ToSite, arc.Departure + link.Lead)--;
            }
        }
    }

    /// <summary>Counts loads along the leg towards its quotas. A search tries a load with 1 and takes it back with -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Carry(in Link link, int loads)
    {
        if (link.FirstQuota != Network.None)
        {
            Quotas[link.FirstQuota] = Quotas[link.FirstQuota].After(loads * link.PayloadKg);
        }

        if (link.SecondQuota != Network.None)
        {
            Quotas[link.SecondQuota] = Quotas[link.SecondQuota].After(loads * link.PayloadKg);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRoom(int quota, long kg) => quota == Network.None || Quotas[quota].Most >= kg;
}
