using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>What the room left in a quota is worth at given prices.</summary>
internal sealed class QuotaWorth(CarrierModel model)
{
    private readonly List<Split> fillings = [];

    /// <summary>The most that any way of meeting it with whole loads would pay, less the price of what they must leave unserved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(Quota quota, Split price, PayloadClass classes)
    {
        var unserved = model.Payloads.ListFillings(quota, classes, fillings);
        var most = double.NegativeInfinity;
        foreach (var filling in fillings)
        {
            most = Math.Max(most, filling.Dot(price));
        }

        return most - model.ShortfallPrice * model.Payloads.LoadsToMend(unserved);
    }
}
