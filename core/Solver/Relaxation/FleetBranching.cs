using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// Branch and bound on the number of trucks that each fleet sends out. The relaxation may use 7.3 trucks and pay only 0.3 of the last
/// one's fixed cost; branching into "at most 7" and "at least 8" closes that gap. Each branch keeps its own dual prices,
/// so the tighter bound can still be checked.
/// </summary>
internal sealed class FleetBranching
{
    /// <summary>A truck count this close to an integer is not worth branching on.</summary>
    public const double IntegralityTolerance = 0.04;

    private const int MaxEpochs = 16;
    private const long MaxWork = 70_000_000;

    private readonly CarrierModel model;
    private readonly Node root;
    private readonly List<Node> leaves;
    private long work;

    public FleetBranching(CarrierModel model, PartialPlan emptyPlan, LpRelaxation relaxation, BoundProof proof)
    {
        (this.model, root) = (model, new Node(emptyPlan, relaxation, proof));
        leaves = [root];
    }

    public BoundProof Proof => ProofOf(root);

    /// <summary>The leaf with the highest bound, where the best plan most likely lies. Null if there has been no branching.</summary>
    public (PartialPlan Problem, LpRelaxation Relaxation)? Best =>
        leaves.MaxBy(leaf => leaf.Proof.Bound) is { } leaf && leaf != root ? (leaf.Problem, leaf.Relaxation) : null;

    /// <summary>Branches on the leaf with the highest bound, until that falls to the target or a limit on effort is reached.</summary>
    public void Tighten(double targetBound, int maxBranchings, Deadline deadline)
    {
        while (leaves.Count <= maxBranchings && work < MaxWork && !deadline.HasPassed
            && leaves.MaxBy(leaf => leaf.Proof.Bound) is { } leaf && leaf.Proof.Bound > targetBound
            && MostFractional(leaf) is var (fleet, atMost))
        {
            var children = new Node[2];
            Parallel.For(0, 2, new ParallelOptions { CancellationToken = deadline.Cancellation }, child => children[child] = child == 0
                ? Solve(leaf, problem => problem.MaxTrucks[fleet] = atMost, deadline)
                : Solve(leaf, problem => problem.MinTrucks[fleet] = atMost + 1, deadline));
            leaf.Branch = (fleet, atMost, children[0], children[1]);
            leaves.Remove(leaf);
            leaves.AddRange(children);
            work += children.Max(child => child.Relaxation.Work);
        }
    }

    private static BoundProof ProofOf(Node node) =>
        node.Branch is var (fleet, atMost, fewer, more) && (ProofOf(fewer), ProofOf(more)) is var (low, high)
        && Math.Max(low.Bound, high.Bound) is var bound && bound < node.Proof.Bound
            ? node.Proof with { Bound = bound, Branch = (fleet, atMost, low, high) }
            : node.Proof;

    private (int Fleet, int AtMost)? MostFractional(Node node) => (
        from fleet in Enumerable.Range(0, model.FleetCount)
        let trucks = node.Relaxation.TrucksOut(fleet)
        let distance = Math.Abs(trucks - Math.Round(trucks))
        where distance > IntegralityTolerance && trucks > node.Problem.MinTrucks[fleet] && trucks < node.Problem.MaxTrucks[fleet]
        orderby distance descending
        select ((int, int)?)(fleet, (int)trucks)).FirstOrDefault();

    private Node Solve(Node parent, Action<PartialPlan> addBranchBound, Deadline deadline)
    {
        var (problem, relaxation) = (parent.Problem.With([]), new LpRelaxation(model));
        addBranchBound(problem);
        relaxation.StartFrom(parent.Relaxation);
        var proof = relaxation.Solve(problem, deadline, MaxEpochs);

        // The parent's bound is valid for the child too, so keep the tighter of the two.
        return new Node(problem, relaxation, proof.Bound < parent.Proof.Bound ? proof : parent.Proof);
    }

    private sealed class Node(PartialPlan problem, LpRelaxation relaxation, BoundProof proof)
    {
        public PartialPlan Problem => problem;

        public LpRelaxation Relaxation => relaxation;

        public BoundProof Proof => proof;

        public (int Fleet, int AtMost, Node Fewer, Node More)? Branch { get; set; }
    }
}
