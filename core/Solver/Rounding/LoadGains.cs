using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>What each further load of one truck does to the worth of a quota, worked out when it is first asked for.</summary>
internal sealed class LoadGains(CarrierModel model, Prices prices)
{
    private readonly QuotaWorth worth = new(model);
    private readonly List<double>[] known = [.. model.Quotas.Select(_ => new List<double>())];
    private Quota[] quotas = [];
    private long payloadKg;
    private Outlook outlook;

    public void Reset(Remainder remainder, int fleet, Outlook view)
    {
        (quotas, payloadKg, outlook) = (remainder.Quotas, model.PayloadKg(fleet), view);
        Array.ForEach(known, gains => gains.Clear());
    }

    /// <summary>The gain of a load along this leg, after those that the truck has already carried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(in Link link, TruckLoads carried) => Of(link.FirstQuota, carried) + Of(link.SecondQuota, carried);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Of(int quota, TruckLoads carried) =>
        quota == Network.None ? 0 : carried[quota] < known[quota].Count ? known[quota][carried[quota]] : WorkOut(quota, carried[quota]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WorkOut(int quota, int loads)
    {
        var (gains, price) = (known[quota], outlook.Adjust(quota, prices.Quotas[quota]));
        while (gains.Count <= loads)
        {
            var before = quotas[quota].After(gains.Count * payloadKg);
            gains.Add(worth.Of(before.After(payloadKg), price, outlook.Classes) - worth.Of(before, price, outlook.Classes));
        }

        return gains[loads];
    }
}
