using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The dual prices (Lagrange multipliers) of the constraints that trucks share: bays, quotas and fleet sizes.
/// Any prices give a valid upper bound; better ones give a tighter bound.
/// </summary>
internal sealed class DualPrices(CarrierModel model)
{
    /// <summary>By site, then by the time at which the interval ends. Never below zero.</summary>
    public double[] Bays { get; } = new double[model.SiteCount * (model.Horizon + 1)];

    /// <summary>By quota. Negative where the quota's minimum binds, and positive where its maximum does.</summary>
    public PayloadVector[] Quotas { get; } = new PayloadVector[model.Quotas.Length];

    /// <summary>By fleet. The bound does not use these, since it enforces the fleet sizes directly.</summary>
    public double[] Trucks { get; } = new double[model.FleetCount];

    public ref double Bay(int site, int end) => ref Bays[site * (model.Horizon + 1) + end];

    /// <summary>What a truck pays for a bay throughout a service that ends at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Service(int site, int freeAt)
    {
        var price = Bay(site, freeAt);
        for (var earlier = 1; earlier < model.Service[site]; earlier++)
        {
            price += Bay(site, freeAt - earlier);
        }

        return price;
    }

    /// <summary>The same for the service at the end of a leg, if it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Service(in Link link, int departure) => link.Service == 0 ? 0 : Service(link.ToSite, departure + link.Lead);

    /// <summary>The leg's objective coefficient less the dual prices of its quotas. Bay prices depend on the time, and are not included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReducedValue(int leg)
    {
        ref readonly var link = ref model.Links[leg];
        if (!link.IsLoaded)
        {
            return model.Values[leg];
        }

        var payloadClass = model.Payloads.ClassOf(link.PayloadKg);
        var price = Quotas[link.FromQuota].Of(payloadClass)
            + (link.ToQuota == Network.None ? 0 : Quotas[link.ToQuota].Of(payloadClass));
        return model.Values[leg] - price * model.Payloads.InLoads(link.PayloadKg);
    }

    public DualPrices Copy()
    {
        var copy = new DualPrices(model);
        copy.CopyFrom(this);
        return copy;
    }

    public void CopyFrom(DualPrices that)
    {
        that.Bays.CopyTo(Bays, 0);
        that.Quotas.CopyTo(Quotas, 0);
        that.Trucks.CopyTo(Trucks, 0);
    }
}

/// <summary>An upper bound on the objective, and the dual prices that prove it.</summary>
internal sealed record BoundProof(double Bound, DualPrices Prices)
{
    /// <summary>
    /// Set after branching on a fleet's truck count. The bound is then the greater of the two branches', and the prices are unused.
    /// </summary>
    public (int Fleet, int AtMost, BoundProof Fewer, BoundProof More)? Branch { get; init; }
}
