using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>The Lagrange multipliers: what a truck pays for each shared thing that it uses. Any prices give a valid bound.</summary>
internal sealed class Prices(CarrierModel model)
{
    /// <summary>By site, then by the time at which the service ends. Never below zero.</summary>
    public double[] Bays { get; } = new double[model.SiteCount * (model.Horizon + 1)];

    /// <summary>Below zero where the quota's least binds, and above where its most does.</summary>
    public Split[] Quotas { get; } = new Split[model.Quotas.Length];

    /// <summary>By fleet. The bound needs none of these: it sends out each fleet's best tour or nothing.</summary>
    public double[] Trucks { get; } = new double[model.FleetCount];

    public ref double Bay(int site, int freeAt) => ref Bays[site * (model.Horizon + 1) + freeAt];

    /// <summary>The leg's value once it has paid for its quotas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NetValue(int leg)
    {
        ref readonly var link = ref model.Links[leg];
        if (!link.IsLoaded)
        {
            return model.Values[leg];
        }

        var payloadClass = model.Payloads.ClassOf(link.PayloadKg);
        var price = Quotas[link.FirstQuota].Of(payloadClass)
            + (link.SecondQuota == Network.None ? 0 : Quotas[link.SecondQuota].Of(payloadClass));
        return model.Values[leg] - price * model.Payloads.InLoads(link.PayloadKg);
    }

    public Prices Copy()
    {
        var copy = new Prices(model);
        copy.CopyFrom(this);
        return copy;
    }

    public void CopyFrom(Prices that)
    {
        that.Bays.CopyTo(Bays, 0);
        that.Quotas.CopyTo(Quotas, 0);
        that.Trucks.CopyTo(Trucks, 0);
    }
}

/// <summary>A bound, and the prices that prove it.</summary>
internal sealed record Proof(double Bound, Prices Prices)
{
    /// <summary>If set, the bound is the greater of these two proofs', and the prices are not needed.</summary>
    public (int Fleet, int AtMost, Proof Fewer, Proof More)? Branch { get; init; }
}
