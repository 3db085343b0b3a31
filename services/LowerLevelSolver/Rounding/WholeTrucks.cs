using CwPipeline.LowerLevelSolver.Model;
using CwPipeline.LowerLevelSolver.Relaxation;

namespace CwPipeline.LowerLevelSolver.Rounding;

/// <summary>
/// Turns a solved relaxation into a plan. Two searches run side by side and go on from the better plan after each lap.
/// Their number and their work are fixed, so the plan does not depend on the number of threads or on the clock.
/// </summary>
internal static class WholeTrucks
{
    private const int Searches = 2;
    private const long WorkPerLap = 130_000_000;
    private const int RoundsPerLap = 40;

    public static Remainder Plan(CarrierModel model, RelaxedCarrier day, double bound, int seed, bool isQuick, Deadline deadline)
    {
        var seeds = new Random(seed);
        var randoms = Enumerable.Range(0, Searches).Select(_ => new Random(seeds.Next())).ToArray();
        var best = BestOf(search => new FirstDive(model, day, randoms[search], deadline).Run(), deadline);
        var redives = Array.ConvertAll(randoms, random => new Redive(model, day, random, deadline));
        for (var lap = 0; lap < LapsFor(best); lap++)
        {
            var start = best;
            best = BestOf(search => redives[search].Improve(start, WorkPerLap, RoundsPerLap), deadline);
            if (lap == 0 && day.MeetsDemand && new ExactFinish(model) is var exact && exact.IsWorthTrying(best, bound, deadline)
                && exact.Solve(deadline.Cancellation) is { } found && found.IsBetterThan(best))
            {
                best = found;
            }
        }

        return best;

        // Effort goes where there is most to gain.
        int LapsFor(Remainder plan) => (plan.UnservedKg, Gap: (bound - plan.Value) / Math.Abs(bound)) switch
        {
            { UnservedKg: > 0 } when day.MeetsDemand => 24,
            _ when isQuick => 1,
            { UnservedKg: > 0 } => 6,
            { Gap: > 0.02 } => 14,
            { Gap: > 0.01 } => 7,
            { Gap: > 0.0035 } => 6,
            { Gap: > 0.0002 } => 4,
            _ => 0,
        };
    }

    private static Remainder BestOf(Func<int, Remainder> search, Deadline deadline)
    {
        var plans = new Remainder[Searches];
        Parallel.For(0, Searches, new ParallelOptions { CancellationToken = deadline.Cancellation }, index => plans[index] = search(index));
        return plans.Aggregate((best, plan) => plan.IsBetterThan(best) ? plan : best);
    }
}
