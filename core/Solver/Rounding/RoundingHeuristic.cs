using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Turns a solved relaxation into a plan with whole trucks: branching on fleet sizes, diving, then large neighbourhood search (LNS).
/// Randomised searches run in parallel, and all continue from the best plan after each stage. Their number and their work
/// limits are fixed, so the plan depends neither on the number of threads nor on the clock.
/// </summary>
internal sealed class RoundingHeuristic
{
    private const int BranchingsBeforeDive = 2, MaxBranchings = 10;

    /// <summary>For demand that the relaxation meets and the dive did not.</summary>
    private const int MaxRepairPasses = 48;

    /// <summary>A relative gap below this is not worth more branching or searching.</summary>
    private const double GapTolerance = 5e-4;

    private readonly CarrierModel model;
    private readonly LpRelaxation root;
    private readonly Deadline deadline;
    private readonly RoundingEffort effort;
    private readonly Random[] randoms;
    private readonly LargeNeighbourhoodSearch?[] searches;

    // Each search keeps one relaxation through all its stages, since a city's takes over 100 MB.
    private readonly LpRelaxation[] workspaces;

    public RoundingHeuristic(CarrierModel model, LpRelaxation root, int seed, bool isQuick, Deadline deadline)
    {
        (this.model, this.root, this.deadline) = (model, root, deadline);
        effort = RoundingEffort.For(isQuick, Enumerable.Range(0, model.FleetCount).Sum(root.TrucksOut));
        randoms = [.. Enumerable.Repeat(new Random(seed), effort.Searches).Select(seeds => new Random(seeds.Next()))];
        searches = new LargeNeighbourhoodSearch?[effort.Searches];
        workspaces = [.. randoms.Select(_ => new LpRelaxation(model))];
    }

    /// <summary>Is told the share of a plan's time that has usually passed by the end of each stage.</summary>
    public Action<double>? ReportShare { get; init; }

    /// <param name="known">A plan to start from, in place of the first dive.</param>
    /// <returns>The plan, and the bound, which branching may have tightened.</returns>
    public (PartialPlan Plan, BoundProof Proof) Plan(BoundProof proof, IEnumerable<Tour>? known = null)
    {
        ReportShare?.Invoke(0.25);
        var branching = effort.IsQuick || !root.MeetsDemand ? null : new FleetBranching(model, root.EmptyPlan(), root, proof);
        branching?.Tighten(double.NegativeInfinity, effort.HasManyTrucks ? 0 : BranchingsBeforeDive, deadline);

        // A branch's truck counts are integral, so its dive does not end with a nearly idle truck. The root's dive is freer.
        var best = known is null ? BestOf(search => Dive(search, search == 0 ? branching?.Best : null)) : root.EmptyPlan().With(known);
        ReportShare?.Invoke(0.7);
        if (branching is not null && (!effort.HasManyTrucks || best.UnservedKg > 0 || Gap(best, proof) > effort.GapToDiveAgain))
        {
            var target = best.UnservedKg > 0 ? double.NegativeInfinity : best.Value + GapTolerance * Math.Abs(proof.Bound);
            branching.Tighten(target, MaxBranchings, deadline);
            proof = branching.Proof;
            if (branching.Best is { } branch && (best.UnservedKg > 0 || Gap(best, proof) > effort.GapToDiveAgain)
                && !deadline.HasPassed && BestOf(search => Dive(search, branch)) is var second && second.IsBetterThan(best))
            {
                best = second;
            }
        }

        return (ImproveByLns(RepairByLns(best, proof), proof), proof);
    }

    /// <summary>Only the tours of the payload class with fewer trucks.</summary>
    public PartialPlan FirstClass() => CreateDive(search: 0, branch: null, limitsTrucks: true).FirstClass();

    private static double Gap(PartialPlan plan, BoundProof proof) => (proof.Bound - plan.Value) / Math.Abs(proof.Bound);

    /// <summary>The first search keeps to the relaxation's truck counts. A second stays free, in case more trucks earn more.</summary>
    private PartialPlan Dive(int search, (PartialPlan Problem, LpRelaxation Relaxation)? branch) =>
        CreateDive(search, branch, limitsTrucks: search == 0 && effort.LimitsTrucks && root.MeetsDemand).Run();

    /// <param name="branch">Null for the root.</param>
    private FirstDive CreateDive(int search, (PartialPlan Problem, LpRelaxation Relaxation)? branch, bool limitsTrucks) =>
        new(model, branch?.Problem ?? root.EmptyPlan(), branch?.Relaxation ?? root, workspaces[search], randoms[search], effort, deadline)
        {
            LimitsTrucks = limitsTrucks,
        };

    /// <summary>Searches until the plan meets the demand that the relaxation meets. SCIP gets one try, after about a hundred moves.</summary>
    private PartialPlan RepairByLns(PartialPlan best, BoundProof proof)
    {
        for (var pass = 0; pass < MaxRepairPasses && best.UnservedKg > 0 && root.MeetsDemand; pass++)
        {
            best = Pass(best);
            best = best.UnservedKg > 0 && pass == 100 / (effort.Searches * effort.MovesPerPass) ? WithMip(best, proof) : best;
        }

        return best;
    }

    private PartialPlan ImproveByLns(PartialPlan best, BoundProof proof)
    {
        for (int pass = 0, idle = 0; pass < PassesFor(best) && idle < effort.MaxIdlePasses; pass++)
        {
            ReportShare?.Invoke(double.Lerp(0.8, 0.95, (double)pass / PassesFor(best)));
            var start = best;
            best = Pass(best);
            best = pass == 0 && best.UnservedKg == 0 && root.MeetsDemand ? WithMip(best, proof) : best;
            idle = best.UnservedKg != start.UnservedKg || best.Value > start.Value + 1e-5 * Math.Abs(proof.Bound) ? 0 : idle + 1;
        }

        return best;

        // The larger the gap or the shortfall, the more passes.
        int PassesFor(PartialPlan plan) => (plan.UnservedKg, Gap: Gap(plan, proof)) switch
        {
            { UnservedKg: > 0 } when root.MeetsDemand => 0,
            { UnservedKg: 0, Gap: not > GapTolerance } => 0,
            _ when effort.IsQuick => 1,
            { UnservedKg: > 0 } => model.MovesMost ? 12 : 1,

            // With few trucks a wide gap is mostly the bound's, and a pass tries much of what there is to try.
            { Gap: > 0.02 } => Math.Clamp(plan.Tours.Count, 5, 28),
            { Gap: > 0.01 } => Math.Clamp(plan.Tours.Count, 5, 12),
            { Gap: > 0.0035 } => 7,
            { Gap: > 0.0015 } => 3,
            _ => 1,
        };
    }

    private PartialPlan Pass(PartialPlan start) => BestOf(search => (searches[search] ??= new LargeNeighbourhoodSearch(
        model, root, workspaces[search], randoms[search], effort.ForRepairs(search, start.Tours.Count), deadline)).Improve(start));

    private PartialPlan WithMip(PartialPlan plan, BoundProof proof) =>
        MipFallback.Try(model, plan, proof.Bound, deadline) is { } found && found.IsBetterThan(plan) ? found : plan;

    private PartialPlan BestOf(Func<int, PartialPlan> search)
    {
        var plans = new PartialPlan[effort.Searches];
        Parallel.For(0, plans.Length, new ParallelOptions { CancellationToken = deadline.Cancellation }, index => plans[index] = search(index));
        return plans.Aggregate((best, plan) => plan.IsBetterThan(best) ? plan : best);
    }
}
