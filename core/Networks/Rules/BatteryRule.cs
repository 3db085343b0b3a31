using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>
/// Gives legs their use of energy, chargers what they add, and fleets their range. Charge is continuous, so it is not a layer of the network:
/// the solver follows it along each tour.
/// </summary>
internal sealed class BatteryRule(Scenario scenario) : ILegRule
{
    /// <summary>A battery may fall short of its reserve by this rounding error.</summary>
    public const double ToleranceKwh = 1e-7;

    private readonly LegPricer pricer = new(scenario);

    /// <summary>The charge above the reserve after a leg and any call at a charger. Below zero if the truck would not get there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ChargeAfter(double charge, double used, double added, double full) =>
        charge - used is var left && left < -ToleranceKwh ? -1 : Math.Clamp(left + added, 0, full);

    public double? UsableKwh(Fleet fleet) => fleet.BatteryKwh * (1 - scenario.Settings.BatteryReserve);

    public double RechargeKwh(Site site) =>
        site.Kind == SiteKind.Charger ? site.ChargeKw * pricer.ServiceIntervals(site) * scenario.Settings.IntervalMinutes / 60 : 0;

    public double Kwh(Leg leg) => pricer.Kwh(leg);

    public IEnumerable<Leg> Apply(Leg leg) => UsableKwh(scenario.Fleets[leg.Fleet]) is not { } usable ? [leg]
        : Kwh(leg) is var kwh && kwh <= usable + ToleranceKwh ? [leg with { Kwh = kwh }]
        : [];
}
