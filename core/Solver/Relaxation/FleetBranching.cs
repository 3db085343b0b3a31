using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// Whole loads seldom fill a whole number of trucks, and the relaxation pays for only part of the last one. This closes that gap by
/// branch and bound on how many trucks each fleet sends out. Each branch is priced apart, so the bound stays one that can be checked.
/// </summary>
internal sealed class FleetBranching
{
    /// <summary>A fleet that is this near to a whole number of trucks has nothing to gain from a branch.</summary>
    private const double Whole = 0.04;

    private const int MostBranchings = 10;
    private const int MostEpochs = 16;
    private const long MostWork = 70_000_000;

    private readonly CarrierModel model;
    private readonly Node root;
    private readonly List<Node> leaves;
    private long work;

    public FleetBranching(CarrierModel model, Remainder whole, RelaxedCarrier day, Proof proof)
    {
        (this.model, root) = (model, new Node(whole, day, proof));
        leaves = [root];
    }

    public Proof Proof => ProofOf(root);

    /// <summary>The branch in which the best plan is likeliest to lie, if there has been any branching.</summary>
    public (Remainder Day, RelaxedCarrier Relaxation)? Best =>
        leaves.MaxBy(leaf => leaf.Proof.Bound) is { } leaf && leaf != root ? (leaf.Day, leaf.Relaxation) : null;

    /// <summary>Splits the branch with the highest bound, until that is down to <paramref name="enough"/> or the work is spent.</summary>
    public void Tighten(double enough, Deadline deadline)
    {
        while (leaves.Count <= MostBranchings && work < MostWork && !deadline.HasPassed
            && leaves.MaxBy(leaf => leaf.Proof.Bound) is { } leaf && leaf.Proof.Bound > enough && MostFractional(leaf) is var (fleet, atMost))
        {
            var sides = new Node[2];
            Parallel.For(0, 2, new ParallelOptions { CancellationToken = deadline.Cancellation }, side => sides[side] = side == 0
                ? Solve(leaf, day => day.Trucks[fleet] = atMost, deadline)
                : Solve(leaf, day => day.FewestTrucks[fleet] = atMost + 1, deadline));
            leaf.Branch = (fleet, atMost, sides[0], sides[1]);
            leaves.Remove(leaf);
            leaves.AddRange(sides);
            work += sides.Max(side => side.Relaxation.Work);
        }
    }

    private static Proof ProofOf(Node node) =>
        node.Branch is var (fleet, atMost, fewer, more) && (ProofOf(fewer), ProofOf(more)) is var (low, high)
        && Math.Max(low.Bound, high.Bound) is var bound && bound < node.Proof.Bound
            ? node.Proof with { Bound = bound, Branch = (fleet, atMost, low, high) }
            : node.Proof;

    private (int Fleet, int AtMost)? MostFractional(Node node) => (
        from fleet in Enumerable.Range(0, model.FleetCount)
        let trucks = node.Relaxation.TrucksOut(fleet)
        let distance = Math.Abs(trucks - Math.Round(trucks))
        where distance > Whole && trucks > node.Day.FewestTrucks[fleet] && trucks < node.Day.Trucks[fleet]
        orderby distance descending
        select ((int, int)?)(fleet, (int)trucks)).FirstOrDefault();

    private Node Solve(Node parent, Action<Remainder> narrow, Deadline deadline)
    {
        var (day, relaxation) = (parent.Day.With([]), new RelaxedCarrier(model));
        narrow(day);
        relaxation.StartFrom(parent.Relaxation);
        var proof = relaxation.Solve(day, deadline, MostEpochs);

        // The parent's prices hold for the narrower day too.
        return new Node(day, relaxation, proof.Bound < parent.Proof.Bound ? proof : parent.Proof);
    }

    private sealed class Node(Remainder day, RelaxedCarrier relaxation, Proof proof)
    {
        public Remainder Day => day;

        public RelaxedCarrier Relaxation => relaxation;

        public Proof Proof => proof;

        public (int Fleet, int AtMost, Node Fewer, Node More)? Branch { get; set; }
    }
}
