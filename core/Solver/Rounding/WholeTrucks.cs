using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Turns a solved relaxation into a plan. Two searches run side by side and go on from the better plan after each step.
/// Their number and their work are fixed, so the plan does not depend on the number of threads or on the clock.
/// </summary>
internal sealed class WholeTrucks(CarrierModel model, RelaxedCarrier day, int seed, Deadline deadline)
{
    private const int Searches = 2;
    private const long WorkPerLap = 130_000_000;
    private const int RoundsPerLap = 40;

    /// <summary>A gap that is not worth any more work.</summary>
    private const double Closed = 1e-4;

    private readonly Random[] randoms = [.. Enumerable.Repeat(new Random(seed), Searches).Select(seeds => new Random(seeds.Next()))];

    /// <returns>Also the proof, which may have become tighter.</returns>
    public (Remainder Plan, Proof Proof) Plan(Proof proof, bool isQuick)
    {
        var whole = day.WholeDay();
        var best = Dive(whole, day);
        if (!isQuick && day.MeetsDemand)
        {
            // With a whole number of trucks in the relaxation, the dive does not end on one that is nearly idle.
            var branching = new FleetBranching(model, whole, day, proof);
            branching.Tighten(best.UnservedKg > 0 ? double.NegativeInfinity : best.Value + Closed * Math.Abs(proof.Bound), deadline);
            proof = branching.Proof;
            if (branching.Best is var (fleets, relaxation) && (best.UnservedKg > 0 || Gap(best, proof) > Closed) && !deadline.HasPassed
                && Dive(fleets, relaxation) is var second && second.IsBetterThan(best))
            {
                best = second;
            }
        }

        return (Polish(best, proof, isQuick), proof);
    }

    private static double Gap(Remainder plan, Proof proof) => (proof.Bound - plan.Value) / Math.Abs(proof.Bound);

    private Remainder Dive(Remainder whole, RelaxedCarrier relaxation) =>
        BestOf(search => new FirstDive(model, whole, relaxation, randoms[search], deadline).Run());

    private Remainder Polish(Remainder best, Proof proof, bool isQuick)
    {
        var redives = new Redive?[Searches];
        for (var lap = 0; lap < LapsFor(best); lap++)
        {
            var start = best;
            best = BestOf(search => (redives[search] ??= new Redive(model, day, randoms[search], deadline)).Improve(start, WorkPerLap, RoundsPerLap));
            if (lap == 0 && day.MeetsDemand && ExactFinish.Try(model, best, proof.Bound, deadline) is { } found && found.IsBetterThan(best))
            {
                best = found;
            }
        }

        return best;

        // Effort goes where there is most to gain.
        int LapsFor(Remainder plan) => (plan.UnservedKg, Gap: Gap(plan, proof)) switch
        {
            { UnservedKg: > 0 } when day.MeetsDemand => 24,
            { UnservedKg: 0, Gap: not > 0.0005 } => 0,
            _ when isQuick => 1,
            { UnservedKg: > 0 } => 6,
            { Gap: > 0.02 } => 14,
            { Gap: > 0.01 } => 5,
            { Gap: > 0.0035 } => 3,
            { Gap: > 0.0015 } => 2,
            _ => 1,
        };
    }

    private Remainder BestOf(Func<int, Remainder> search)
    {
        var plans = new Remainder[Searches];
        Parallel.For(0, Searches, new ParallelOptions { CancellationToken = deadline.Cancellation }, index => plans[index] = search(index));
        return plans.Aggregate((best, plan) => plan.IsBetterThan(best) ? plan : best);
    }
}
