using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// The dive through the whole day. Once the first payload class is fixed, so is the number of loads that the other must carry.
/// The relaxation can tell at once whether those still fit and pay, so that part is retried before going on.
/// </summary>
internal sealed class FirstDive(CarrierModel model, Remainder whole, RelaxedCarrier day, Random random, Deadline deadline)
{
    private const int AttemptsToEarn = 3;
    private const int AttemptsToFit = 8;

    /// <summary>A loss not worth another attempt, as a share of the day's value.</summary>
    private const double SmallLoss = 0.0015;

    private readonly RelaxedCarrier relaxation = new(model);

    public Remainder Run()
    {
        var dive = new Dive(model, relaxation, random, deadline);
        var plan = whole.With([]);
        relaxation.StartFrom(day);
        if (plan.Classes == PayloadClass.Both)
        {
            plan = RoundFirstClass(dive, plan);
        }

        dive.Finish(plan);
        return plan;
    }

    private Remainder RoundFirstClass(Dive dive, Remainder best)
    {
        var (afterBest, bestValue, baysToHold) = (new RelaxedCarrier(model), double.NegativeInfinity, 0);
        afterBest.StartFrom(day);
        for (var attempt = 0; attempt < (Overflow(afterBest) > 0 ? AttemptsToFit : deadline.HasPassed ? 1 : AttemptsToEarn); attempt++)
        {
            var trial = whole.With(best.Tours.OrderBy(_ => random.Next()).Skip(random.Next(4, 9)));
            var held = DearestBays(trial, afterBest.Prices, baysToHold);
            held.ForEach(bay => trial.Bays(bay.Site, bay.Time)--);
            if (attempt > 0)
            {
                relaxation.StartFrom(day);
                trial.Tours.ForEach(relaxation.Flows.Remove);
                relaxation.Solve(trial, deadline);
            }

            dive.RoundOneClass(trial);
            held.ForEach(bay => trial.Bays(bay.Site, bay.Time)++);

            var value = trial.Value + relaxation.Solve(trial, deadline).Bound;
            baysToHold += Overflow(relaxation);
            if (value > bestValue)
            {
                (best, bestValue) = (trial, value);
                afterBest.StartFrom(relaxation);
            }

            if (day.Value - bestValue < SmallLoss * Math.Abs(day.Value))
            {
                break;
            }
        }

        relaxation.StartFrom(afterBest);
        return best;
    }

    /// <summary>Loads that fitted in the day and no longer do.</summary>
    private int Overflow(RelaxedCarrier rest) => Math.Max(0, (int)Math.Round(rest.Shortfall - day.Shortfall));

    /// <summary>Holding these back while the first class is rounded leaves room for the loads that overflowed.</summary>
    private List<(int Site, int Time)> DearestBays(Remainder remainder, Prices prices, int count) =>
    [
        .. (from site in Enumerable.Range(0, model.SiteCount)
            from time in Enumerable.Range(0, model.Horizon + 1)
            where remainder.Bays(site, time) > 0
            orderby prices.Bay(site, time) * (1 + random.NextDouble()) descending
            select (site, time)).Take(count),
    ];
}
