using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>One day that fees are designed for: its plan at the market fee, and a way to ask what the carrier would do otherwise.</summary>
/// <param name="InUse">The figures of a scheme that the day's trucks could pay or earn.</param>
internal sealed record DesignDay(
    Scenario Scenario, SchemeAnswered Baseline, int TrucksOut, IReadOnlySet<RateKey> InUse, Func<CarrierQuery, Task<SchemeAnswered>> Ask)
{
    /// <summary>Plans the baseline, which every scheme is compared with.</summary>
    public static async Task<DesignDay> Start(
        string scenarioId, string networkId, Precision precision, DateTimeOffset? deadline, IPlanningContext context)
    {
        var baseline = await context.Ask(networkId, new CarrierQuery(Scheme.Market, Goal.MostProfit, precision, deadline));
        var (network, plan) = (await context.Get<Network>(networkId), await context.Get<Plan>(baseline.PlanId!));
        var cappedId = baseline.Footprint.UnservedTonnes == 0 ? networkId : await context.Put(BaselineTonnage.CapDemand(network, plan));
        return new DesignDay(
            await context.Get<Scenario>(scenarioId), baseline, plan.Orders.DistinctBy(order => order.Truck).Count(), LeverSet.InUse(network),
            query => context.Ask(cappedId, query));
    }
}
