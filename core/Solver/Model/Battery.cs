using System.Runtime.CompilerServices;
using CwPipeline.Core.Networks.Rules;

namespace CwPipeline.Core.Solver.Model;

/// <summary>Follows a truck's charge along its tour. Charge is counted above the reserve, and is infinite without a battery.</summary>
internal sealed class Battery(CarrierModel model, int fleet)
{
    private readonly double[] recharge = [.. model.Network.Sites.Select(site => site.RechargeKwh)];

    public double Full { get; } = model.Network.Fleets[fleet].UsableKwh ?? double.PositiveInfinity;

    /// <summary>The charge when the truck is free again after the leg. Below zero if it would not get there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double After(in Link link, double charge) => BatteryRule.ChargeAfter(charge, link.Kwh, link.IsBreak ? 0 : recharge[link.ToSite], Full);

    public bool Lasts(IEnumerable<Arc> tour) => tour.Aggregate(Full, (charge, arc) => After(model.Links[arc.Leg], charge)) >= 0;
}
