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

        return best - model.ShortfallPrice * model.Payloads.PenalisedLoads(unserved);
    }
}
