using CwPipeline.Core.FeeDesign.Search;
using CwPipeline.Core.FeeDesign.Swarm;
using CwPipeline.Domain.Decisions;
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

    private readonly NetworkBuilt built;
    private readonly IPlanningContext context;
    private readonly DesignDay day;
    private readonly TimeBudget timeBudget;

    private DesignSession(NetworkBuilt built, IPlanningContext context, DesignDay day, TimeBudget timeBudget) =>
        (this.built, this.context, this.day, this.timeBudget) = (built, context, day, timeBudget);

    public static async Task<DesignSession> Start(NetworkBuilt built, IPlanningContext context)
    {
        // Under a tariff the baseline only shows whether the tariff still works, so less effort goes into it.
        var precision = built.Request.Night is { FollowsTariff: true } ? Precision.QuickWholeTrucks : Precision.WholeTrucks;
        var timeBudget = new TimeBudget(built.Request.Deadline);
        await context.ReportProgress("Planning the day at the market fee...");
        var day = await DesignDay.Start(built.ScenarioId, built.NetworkId, precision, timeBudget.DeadlineAfter(BaselineShareOfTime), context);
        return new DesignSession(built, context, day, timeBudget);
    }

    /// <summary>Searches for a scheme by the run's method, and plans the orders under it.</summary>
    /// <param name="inForce">The scheme whose figures stay where the day has no use for them.</param>
    public async Task<(Scheme Scheme, Decision Decision)> Design(Scheme inForce)
    {
        var levers = new LeverSet(day.Scenario, day.InUse);
        var problem = await DesignProblem.Create([day], levers, inForce, isTariff: false, timeBudget.DeadlineAfter(0.2));
        IFeeSearch search = built.Request.Swarm is { } swarm ? new SwarmSearch(problem, swarm, built.Request.Seed) : new CutSearch(problem);
        var (scheme, dispatch, design) = await new FeeDesigner(problem, timeBudget, context.ReportProgress, context.AddResult).Run(search);
        scheme = levers.CarryForward(inForce, scheme);
        return (scheme, DecisionFor(scheme, dispatch, design));
    }

    /// <summary>Plans the orders under a scheme that was set earlier, with the same green dispatch that a new scheme gets.</summary>
    /// <param name="isFixed">Whether the date is bound to the scheme, as under a tariff. It is then compared with the market fee.</param>
    public async Task<Decision> PlanUnder(Scheme scheme, bool isFixed = false)
    {
        // That scheme may have any shape, and a budget no longer decides anything once it is fixed.
        isFixed |= built.Request.Night is { FollowsTariff: true };
        var settings = day.Scenario.Settings with { RatesVaryBy = null, MaxSubsidy = isFixed ? null : day.Scenario.Settings.MaxSubsidy };
        var problem = new DesignProblem([day], new LeverSet(day.Scenario, day.InUse, tiesRates: false), settings);
        var (response, orders) = await GreenDispatch.PlanUnder(scheme, problem, timeBudget);
        return DecisionFor(scheme, response.Bounding(orders), design: null) with
        {
            TariffEffect = isFixed ? new TariffEffect(day.Baseline.Bounding(), response.Bounding()) : null,
        };
    }

    private Decision DecisionFor(Scheme scheme, BoundedPlan dispatch, Design? design) =>
        new(built.ScenarioId, built.RoadsId, built.NetworkId, context.AddResult(scheme), dispatch, design);
}
