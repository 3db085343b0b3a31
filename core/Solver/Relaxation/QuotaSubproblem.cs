using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>One quota's term in the Lagrangian bound: the most that its remaining tonnage is worth at given dual prices.</summary>
internal sealed class QuotaSubproblem(CarrierModel model)
{
    private readonly List<PayloadVector> combinations = [];

    /// <summary>
    /// The maximum of price · tonnage over the ways to meet the quota with whole loads, less the penalty for unavoidable shortfall.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Value(Quota quota, PayloadVector price, PayloadClass classes)
    {
        var unserved = model.Payloads.ListCombinations(quota, classes, combinations);
        var best = double.NegativeInfinity;
        foreach (var combination in combinations)
        {
            best = Math.Max(best, combination.Dot(price));
        }

        // Where a load costs more to serve than its penalty, it is better left out.
        var leftOut = model.MovesMost && unserved == 0 && quota.Unmet > 0 ? Math.Max(0, -price.Main - model.FirstShortfallPrice(quota)) : 0;
        return best + leftOut - model.ShortfallPrice * model.PenalisedLoads(unserved);
    }
}
