using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Turns a solved relaxation into a plan with whole trucks: diving, branching on fleet sizes, then large neighbourhood search (LNS).
/// Two randomised searches run in parallel, and both continue from the better plan after each stage. Their number and their work
/// limits are fixed, so the plan depends neither on the number of threads nor on the clock.
/// </summary>
internal sealed class RoundingHeuristic(CarrierModel model, LpRelaxation root, int seed, Deadline deadline)
{
    private const int Searches = 2;
    private const long WorkPerPass = 130_000_000;
    private const int MovesPerPass = 40;

    /// <summary>A relative gap below this is not worth branching for.</summary>
    private const double GapTolerance = 1e-4;

    private readonly Random[] randoms = [.. Enumerable.Repeat(new Random(seed), Searches).Select(seeds => new Random(seeds.Next()))];

    // Each search keeps one relaxation through all its stages, since a city's takes over 100 MB.
    private readonly LpRelaxation[] workspaces = [.. Enumerable.Range(0, Searches).Select(_ => new LpRelaxation(model))];

    /// <returns>The plan, and the bound, which branching may have tightened.</returns>
    public (PartialPlan Plan, BoundProof Proof) Plan(BoundProof proof, bool isQuick)
    {
        var emptyPlan = root.EmptyPlan();
        var best = Dive(emptyPlan, root);
        if (!isQuick && root.MeetsDemand)
        {
            // Dive again from the best branch: its truck counts are integral, so that dive does not end with a nearly idle truck.
            var branching = new FleetBranching(model, emptyPlan, root, proof);
            branching.Tighten(best.UnservedKg > 0 ? double.NegativeInfinity : best.Value + GapTolerance * Math.Abs(proof.Bound), deadline);
            proof = branching.Proof;

            var gapToDiveAgain = best.Tours.Count < EffortLimits.ManyTrucks ? model.Effort.GapToDiveAgain : model.Effort.GapToDiveAgainWithManyTrucks;
            if (branching.Best is var (branchProblem, relaxation) && (best.UnservedKg > 0 || Gap(best, proof) > gapToDiveAgain)
                && !deadline.HasPassed && Dive(branchProblem, relaxation) is var second && second.IsBetterThan(best))
            {
                best = second;
            }
        }

        return (ImproveByLns(best, proof, isQuick), proof);
    }

    private static double Gap(PartialPlan plan, BoundProof proof) => (proof.Bound - plan.Value) / Math.Abs(proof.Bound);

    private PartialPlan Dive(PartialPlan emptyPlan, LpRelaxation relaxation) =>
        BestOf(search => new FirstDive(model, emptyPlan, relaxation, workspaces[search], randoms[search], deadline).Run());

    private PartialPlan ImproveByLns(PartialPlan best, BoundProof proof, bool isQuick)
    {
        var searches = new LargeNeighbourhoodSearch?[Searches];
        for (var pass = 0; pass < PassesFor(best); pass++)
        {
            var start = best;
            best = BestOf(search =>
                (searches[search] ??= new LargeNeighbourhoodSearch(model, root, workspaces[search], randoms[search], deadline))
                    .Improve(start, WorkPerPass, MovesPerPass));
            if (pass == 0 && root.MeetsDemand && MipFallback.Try(model, best, proof.Bound, deadline) is { } found && found.IsBetterThan(best))
            {
                best = found;
            }
        }

        return best;

        // The larger the gap or the shortfall, the more passes.
        int PassesFor(PartialPlan plan) => (plan.UnservedKg, Gap: Gap(plan, proof)) switch
        {
            { UnservedKg: > 0 } when root.MeetsDemand => 24,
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

    private PartialPlan BestOf(Func<int, PartialPlan> search)
    {
        var plans = new PartialPlan[Searches];
        Parallel.For(0, Searches, new ParallelOptions { CancellationToken = deadline.Cancellation }, index => plans[index] = search(index));
        return plans.Aggregate((best, plan) => plan.IsBetterThan(best) ? plan : best);
    }
}
