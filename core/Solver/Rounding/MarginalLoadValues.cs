using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>The change in a quota's <see cref="QuotaSubproblem"/> value from each successive load of one truck, computed on demand.</summary>
internal sealed class MarginalLoadValues(CarrierModel model, DualPrices prices)
{
    private readonly QuotaSubproblem subproblem = new(model);
    private readonly List<double>[] cache = [.. model.Quotas.Select(_ => new List<double>())];
    private Quota[] quotas = [];
    private long payloadKg;
    private QuotaValuation valuation;

    public void Reset(PartialPlan plan, int fleet, QuotaValuation newValuation)
    {
        (quotas, payloadKg, valuation) = (plan.Quotas, model.PayloadKg(fleet), newValuation);
        Array.ForEach(cache, values => values.Clear());
    }

    /// <summary>The marginal value of one more load on this leg, given the loads that the truck has already carried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(in Link link, TruckLoads carried) => Of(link.FromQuota, carried) + Of(link.ToQuota, carried);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Of(int quota, TruckLoads carried) =>
        quota == Network.None ? 0 : carried[quota] < cache[quota].Count ? cache[quota][carried[quota]] : Compute(quota, carried[quota]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Compute(int quota, int loads)
    {
        var (values, price) = (cache[quota], valuation.Adjust(quota, prices.Quotas[quota]));
        while (values.Count <= loads)
        {
            var before = quotas[quota].After(values.Count * payloadKg);
            values.Add(subproblem.Value(before.After(payloadKg), price, valuation.Classes)
                - subproblem.Value(before, price, valuation.Classes));
        }

        return values[loads];
    }
}
