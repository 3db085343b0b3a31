using CwPipeline.Core.Disruptions;
using CwPipeline.Core.InProcess;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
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

    /// <summary>Searches for the cleanest scheme, or the one worth most at <c>pollutionValue</c>, and plans the orders under it.</summary>
    /// <exception cref="BadInputException">The scenario is invalid.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static DesignResult DesignFees(Scenario scenario, PlannerOptions? options = null, CancellationToken cancellationToken = default) =>
        InProcessRun.Execute(Job.Design, options, async run =>
        {
            ValidateWholeDay(scenario, Scheme.Market);
            return new DesignResult(await run.DesignFees(scenario));
        }, cancellationToken);

    /// <summary>Searches for one scheme for many days of a city. It plans no orders: give the scheme to <see cref="Plan"/> for those.</summary>
    /// <param name="days">Up to 400, with different dates and the same sites and fleets. The first one's settings set the limits.</param>
    /// <param name="inForce">A scheme whose figures are kept where that costs little.</param>
    /// <exception cref="BadInputException">A day or the scheme is invalid, or the days are not of one city.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static TariffResult DesignTariff(
        IReadOnlyList<Scenario> days, Scheme? inForce = null, PlannerOptions? options = null, CancellationToken cancellationToken = default) =>
        InProcessRun.Execute(Job.Tariff, options, async run =>
        {
            ValidatePeriod(days);
            Validate(days[0], inForce ??= Scheme.Market, enforcesRanges: false);
            return new TariffResult(await run.DesignTariff(days, inForce));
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
            var issued = new IssuedOrders(scenario.WithTrucksInService().WithBreaksOnTheClock(), OfflineRoads.Of(scenario), scheme, plan);
            return new ReplanResult(await run.Plan(DisruptedDay.Of(issued, request), scheme));
        }, cancellationToken);

    /// <summary>Checks and prices any plan, a person's included. It solves nothing, and shares no logic with the solver.</summary>
    /// <param name="scheme">The fees, bonuses and charges to price it under. Null is the market fee.</param>
    /// <exception cref="BadInputException">The scenario or the scheme is invalid. A wrong plan is reported in the verdict instead.</exception>
    public static Verdict Check(Scenario scenario, Plan plan, Scheme? scheme = null) => InvariantCulture.Run(() =>
    {
        ArgumentNullException.ThrowIfNull(plan);
        Validate(scenario, scheme ??= Scheme.Market, enforcesRanges: false);
        return PlanChecker.Check(scenario.WithBreaksOnTheClock(), OfflineRoads.Of(scenario), plan, scheme);
    });

    private static void Validate(Scenario scenario, Scheme scheme, bool enforcesRanges)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ScenarioValidator.Validate(scenario, scheme, enforcesRanges);
    }

    private static void ValidatePeriod(IReadOnlyList<Scenario> days)
    {
        ArgumentNullException.ThrowIfNull(days);
        if (days.Count is 0 or > InputLimits.Dates)
        {
            throw ProblemCode.OverLimit.ToException("days", $"there are {days.Count:N0}, and must be from 1 to {InputLimits.Dates}");
        }

        days.ToList().ForEach(day => ValidateWholeDay(day, Scheme.Market));
        if (days.DistinctBy(day => day.Date).Count() < days.Count || days.Any(day => !Names(day).SequenceEqual(Names(days[0]))))
        {
            throw ProblemCode.NoSuchDay.ToException("days", "each must have a date of its own, and the same sites and fleets as the first");
        }

        static IEnumerable<object> Names(Scenario day) =>
            [.. day.Sites.Select(site => (site.Id, site.Kind)), .. day.Fleets.Select(fleet => (fleet.Id, fleet.Power, fleet.Carrier))];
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
