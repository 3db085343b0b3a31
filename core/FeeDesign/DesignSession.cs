using CwPipeline.Core.FeeDesign.Search;
using CwPipeline.Core.FeeDesign.Swarm;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// Fee design for one day, from its network to a <see cref="Decision"/>. It begins with the baseline, the carrier's plan at the
/// market fee, which every scheme is compared with.
/// </summary>
internal sealed class DesignSession
{
    private const double BaselineShareOfTime = 0.25;

    private readonly NetworkBuilt day;
    private readonly IPlanningContext context;
    private readonly DesignProblem problem;
    private readonly TimeBudget timeBudget;

    private DesignSession(NetworkBuilt day, IPlanningContext context, DesignProblem problem, TimeBudget timeBudget) =>
        (this.day, this.context, this.problem, this.timeBudget) = (day, context, problem, timeBudget);

    public static async Task<DesignSession> Start(NetworkBuilt day, IPlanningContext context)
    {
        var timeBudget = new TimeBudget(day.Request.Deadline);
        await context.ReportProgress("Planning the day at the market fee...");
        var baseline = await context.Ask(
            day.NetworkId, new CarrierQuery(Scheme.Market, Goal.MostProfit, Precision.WholeTrucks, timeBudget.DeadlineAfter(BaselineShareOfTime)));

        var (network, plan) = (await context.Get<Network>(day.NetworkId), await context.Get<Plan>(baseline.PlanId!));
        var networkId = baseline.Footprint.UnservedTonnes == 0 ? day.NetworkId : await context.Put(BaselineTonnage.CapDemand(network, plan));
        var trucksOut = plan.Orders.DistinctBy(order => order.Truck).Count();
        var problem = new DesignProblem(
            await context.Get<Scenario>(day.ScenarioId), network, baseline, trucksOut, query => context.Ask(networkId, query));
        return new DesignSession(day, context, problem, timeBudget);
    }

    /// <summary>Searches for a scheme by the run's method, and plans the orders under it.</summary>
    /// <param name="inForce">The scheme whose fees and bonuses stay where the day has no use for them.</param>
    public async Task<(Scheme Scheme, Decision Decision)> Design(Scheme inForce)
    {
        IFeeSearch search = day.Request.Swarm is { } swarm ? new SwarmSearch(problem, swarm, day.Request.Seed) : new CutSearch(problem);
        var (scheme, dispatch, design) = await new FeeDesigner(problem, timeBudget, context.ReportProgress, context.AddResult).Run(search);
        scheme = problem.Levers.CarryForward(inForce, scheme);
        return (scheme, DecisionFor(scheme, dispatch, design));
    }

    /// <summary>Plans the orders under a scheme that was set earlier, with the same green dispatch that a new scheme gets.</summary>
    public async Task<Decision> PlanUnder(Scheme scheme) =>
        DecisionFor(scheme, await GreenDispatch.PlanUnder(scheme, problem, timeBudget), design: null);

    private Decision DecisionFor(Scheme scheme, BoundedPlan dispatch, Design? design) =>
        new(day.ScenarioId, day.RoadsId, day.NetworkId, context.AddResult(scheme), dispatch, design);
}
