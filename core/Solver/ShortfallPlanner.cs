using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver;

/// <summary>
/// Plans a day whose demand cannot be met, lexicographically: first move the most tonnes, and then earn the most while each site is
/// served as well. The bound is for that second problem.
/// </summary>
internal sealed class ShortfallPlanner(CarrierModel model, int seed, bool isQuick, Deadline deadline)
{
    public (PartialPlan Plan, BoundProof Proof) Improve(PartialPlan plan)
    {
        plan = !deadline.HasPassed && MostTonnes(plan) is { } fuller && fuller.IsBetterThan(plan) ? fuller : plan;
        var served = AsServed(plan);
        var (best, bound) = served.Heuristic(seed, isQuick).Plan(served.Proof, plan.Tours);
        return (new PartialPlan(model, best.Tours), bound);
    }

    /// <summary>The same problem, with each demand lowered to what a plan serves.</summary>
    public CarrierSolver AsServed(PartialPlan plan)
    {
        var network = model.Network with
        {
            Bands = [.. model.Network.Bands.Zip(plan.QuotasAsServed(), (band, served) => band with { LeastKg = served.Least })],
        };
        return new CarrierSolver(network, model.Values, deadline);
    }

    /// <summary>Null if the relaxation shows that no plan moves more than this one.</summary>
    private PartialPlan? MostTonnes(PartialPlan plan)
    {
        var byWeight = new CarrierModel(model.Network, model.Values, movesMost: true);
        var solver = new CarrierSolver(byWeight, deadline);
        return solver.Proof.Bound - new PartialPlan(byWeight, plan.Tours).PenalisedValue < 0.02 * byWeight.ShortfallPrice
            ? null
            : new PartialPlan(model, solver.Heuristic(seed, isQuick).Plan(solver.Proof).Plan.Tours);
    }
}
