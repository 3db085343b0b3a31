using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// The dive that makes the first complete plan. With two payload classes, fixing the first decides what the second must carry.
/// The relaxation shows at once whether that is still feasible and profitable, so the first class is retried before the dive goes on.
/// </summary>
/// <param name="relaxation">Working memory. What it held before is overwritten.</param>
internal sealed class FirstDive(
    CarrierModel model, PartialPlan emptyPlan, LpRelaxation root, LpRelaxation relaxation, Random random, RoundingEffort effort,
    Deadline deadline)
{
    private const int AttemptsForFeasibility = 8;

    /// <summary>A loss below this share of the root relaxation's value is not worth another attempt.</summary>
    private const double AcceptableLoss = 0.0015;

    private readonly Dive dive = new(model, relaxation, random, deadline, effort);

    /// <summary>
    /// Whether each fleet is held to the relaxation's count of trucks, rounded up. Without that, every tour of a small class leaves odd tonnages
    /// for which the relaxation wants a little more of that class: a city's 5 electric trucks become 20.
    /// </summary>
    public bool LimitsTrucks { get; init; }

    public PartialPlan Run()
    {
        var plan = FirstClass();
        dive.Finish(plan);
        return plan;
    }

    /// <summary>A plan with the tours of the first of two payload classes, or with no tours if there is only one class.</summary>
    public PartialPlan FirstClass()
    {
        var plan = Problem(spareTrucks: 0);
        relaxation.StartFrom(root);
        return plan.Classes == PayloadClass.Both ? RoundFirstClass(plan) : plan;
    }

    private PartialPlan Problem(int spareTrucks)
    {
        var problem = emptyPlan.With([]);
        for (var fleet = 0; fleet < model.FleetCount && LimitsTrucks; fleet++)
        {
            if (Math.Ceiling(root.TrucksOut(fleet) - FleetBranching.IntegralityTolerance) is > 1 and var needed)
            {
                problem.MaxTrucks[fleet] = Math.Clamp((int)needed + spareTrucks, problem.MinTrucks[fleet], problem.MaxTrucks[fleet]);
            }
        }

        return problem;
    }

    private PartialPlan RoundFirstClass(PartialPlan best)
    {
        var (afterBest, bestValue, loadsLeftOut) = (new LpRelaxation(model), double.NegativeInfinity, 0);
        afterBest.StartFrom(root);
        for (int attempt = 0, shortfallOfBest = 0; attempt < Attempts(shortfallOfBest); attempt++)
        {
            var problem = Problem(spareTrucks: loadsLeftOut);
            var trial = problem.With(best.Tours.OrderBy(_ => random.Next()).Skip(random.Next(4, 9)));
            var reserved = HighestPricedBays(trial, afterBest.Prices, loadsLeftOut);
            reserved.ForEach(bay => trial.Bays(bay.Site, bay.Time)--);
            if (attempt > 0)
            {
                relaxation.StartFrom(root);
                trial.Tours.ForEach(relaxation.Remove);
                relaxation.Solve(trial, deadline, model.Effort.EpochsToRestart);
            }

            dive.RoundOneClass(trial);
            reserved.ForEach(bay => trial.Bays(bay.Site, bay.Time)++);
            trial = root.MeetsDemand ? dive.ServeRemainders(trial, problem) : trial;

            var bound = relaxation.Solve(trial, deadline, model.Effort.EpochsToCompare).Bound;
            var (value, shortfall) = (trial.Value + bound, AddedShortfall(bound));
            loadsLeftOut += shortfall;
            if (value > bestValue)
            {
                (best, bestValue, shortfallOfBest) = (trial, value, shortfall);
                afterBest.StartFrom(relaxation);
            }

            if (shortfallOfBest == 0 && root.Value - bestValue < AcceptableLoss * Math.Abs(root.Value))
            {
                break;
            }
        }

        relaxation.StartFrom(afterBest);
        return best;
    }

    /// <summary>An added shortfall is worth many attempts only where the aim is to avoid it.</summary>
    private int Attempts(int shortfall) =>
        shortfall > 0 && (root.MeetsDemand || model.MovesMost) ? AttemptsForFeasibility : deadline.HasPassed ? 1 : effort.AttemptsForValue;

    /// <summary>
    /// How many more loads the residual relaxation leaves unserved than the root relaxation did. Its flow takes many epochs to give up a load
    /// that does not fit, but the bound soon falls below that flow's value, which counts as one.
    /// </summary>
    private int AddedShortfall(double bound) => Math.Max(
        (int)Math.Round(relaxation.Shortfall - root.Shortfall), relaxation.Value - bound > 0.05 * model.ShortfallPrice ? 1 : 0);

    /// <summary>
    /// Free bays with high dual prices, picked with some noise. Reserving them while the first class is rounded leaves capacity
    /// for the loads that the last attempt crowded out.
    /// </summary>
    private List<(int Site, int Time)> HighestPricedBays(PartialPlan plan, DualPrices prices, int count) =>
    [
        .. (from site in Enumerable.Range(0, model.SiteCount)
            from time in Enumerable.Range(0, model.Horizon + 1)
            where plan.Bays(site, time) > 0
            orderby prices.Bay(site, time) * (1 + random.NextDouble()) descending
            select (site, time)).Take(count),
    ];
}
