using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>One quota's term in the Lagrangian bound: the most that its remaining tonnage is worth at given dual prices.</summary>
internal sealed class QuotaWorth(CarrierModel model)
{
    private readonly List<Split> combinations = [];

    /// <summary>
    /// The maximum of price · tonnage over the ways to meet the quota with whole loads, less the penalty for unavoidable shortfall.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(Quota quota, Split price, PayloadClass classes)
    {
        var unserved = model.Payloads.ListFillings(quota, classes, combinations);
        var best = double.NegativeInfinity;
        foreach (var combination in combinations)
        {
            best = Math.Max(best, combination.Dot(price));
        }

        return best - model.ShortfallPrice * model.Payloads.LoadsToMend(unserved);
    }
}
