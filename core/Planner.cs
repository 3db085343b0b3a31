using CwPipeline.Core.InProcess;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core;

/// <summary>
/// Plans a day, designs its fees, replans it and checks plans, all in the calling process. Each call blocks until it is done,
/// and any number may run at once. Every plan that is returned has passed <see cref="Check"/>, but may leave demand unserved.
/// </summary>
public static class Planner
{
    /// <summary>Finds the carrier's most profitable plan, and proves how much any plan could earn.</summary>
    /// <param name="scheme">The fees, bonuses and charges to plan under. Null is the market fee.</param>
    /// <exception cref="BadInputException">The scenario or the scheme is invalid.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static PlanResult Plan(
        Scenario scenario, Scheme? scheme = null, PlannerOptions? options = null, CancellationToken cancellationToken = default) =>
        InProcessRun.Execute(Job.Plan, options, async run =>
        {
            ValidateWholeDay(scenario, scheme ??= Scheme.Market);
            var day = await run.Plan(scenario, scheme);
            return new PlanResult(day.Scheme, day.Dispatch);
        }, cancellationToken);

    /// <summary>Searches for the scheme with the least pollution, and then the least subsidy, and plans the orders under it.</summary>
    /// <exception cref="BadInputException">The scenario is invalid.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static DesignResult DesignFees(Scenario scenario, PlannerOptions? options = null, CancellationToken cancellationToken = default) =>
        InProcessRun.Execute(Job.Design, options, async run =>
        {
            ValidateWholeDay(scenario, Scheme.Market);
            return new DesignResult(await run.DesignFees(scenario));
        }, cancellationToken);

    /// <summary>Plans the rest of a day after breakdowns, closures or changed tonnages. Legs that have begun stay as they are.</summary>
    /// <param name="scenario">The scenario of <paramref name="plan"/>. After an earlier replan, it is that result's.</param>
    /// <param name="plan">The orders that the trucks are following.</param>
    /// <param name="scheme">The fees, bonuses and charges to plan under. Null is the market fee.</param>
    /// <exception cref="BadInputException">The scenario, the scheme or the request is invalid, or the plan breaks a rule.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static ReplanResult Replan(
        Scenario scenario, Plan plan, ReplanRequest request, Scheme? scheme = null, PlannerOptions? options = null,
        CancellationToken cancellationToken = default) => InProcessRun.Execute(Job.Plan, options, async run =>
        {
            ArgumentNullException.ThrowIfNull(plan);
            ArgumentNullException.ThrowIfNull(request);
            Validate(scenario, scheme ??= Scheme.Market, enforcesRanges: true);
            return new ReplanResult(await run.Plan(DisruptedDay.Of(scenario, OfflineRoads.Of(scenario), scheme, plan, request), scheme));
        }, cancellationToken);

    /// <summary>Checks and prices any plan, a person's included. It solves nothing, and shares no logic with the solver.</summary>
    /// <param name="scheme">The fees, bonuses and charges to price it under. Null is the market fee.</param>
    /// <exception cref="BadInputException">The scenario or the scheme is invalid. A wrong plan is reported in the verdict instead.</exception>
    public static Verdict Check(Scenario scenario, Plan plan, Scheme? scheme = null) => InvariantCulture.Run(() =>
    {
        ArgumentNullException.ThrowIfNull(plan);
        Validate(scenario, scheme ??= Scheme.Market, enforcesRanges: false);
        return PlanChecker.Check(scenario, OfflineRoads.Of(scenario), plan, scheme);
    });

    private static void Validate(Scenario scenario, Scheme scheme, bool enforcesRanges)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ScenarioValidator.Validate(scenario, scheme, enforcesRanges);
    }

    private static void ValidateWholeDay(Scenario scenario, Scheme scheme)
    {
        Validate(scenario, scheme, enforcesRanges: true);
        if (scenario.Replan is not null)
        {
            throw ProblemCode.BadDisruption.ToException("scenario", "it is that of a replan; replan it again, or give the original scenario");
        }
    }
}
