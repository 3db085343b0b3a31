using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Core.Solver.Rounding;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver;

/// <summary>
/// Solves the carrier's problem for one network and objective. The constructor solves the LP relaxation; <see cref="Plan"/> rounds it.
/// </summary>
internal sealed class CarrierSolver
{
    private readonly CarrierModel model;
    private readonly LpRelaxation relaxation;
    private readonly Deadline deadline;

    /// <param name="values">The objective coefficient of each leg.</param>
    /// <param name="warmStart">A solver of another objective on the same network, to start from. It is not modified.</param>
    public CarrierSolver(Network network, double[] values, Deadline deadline, CarrierSolver? warmStart = null)
    {
        (model, this.deadline) = (new CarrierModel(network, values), deadline);
        relaxation = new LpRelaxation(model);
        if (warmStart is not null)
        {
            relaxation.StartFrom(warmStart.relaxation);
        }

        Proof = relaxation.Solve(new PartialPlan(model, []), deadline);
    }

    /// <summary>An upper bound on the value of any plan that meets all demand.</summary>
    public BoundProof Proof { get; }

    public double UnservedTonnes => relaxation.Shortfall * model.Payloads.MainKg / 1000;

    /// <summary>How often the relaxation drives each leg that it uses.</summary>
    public IEnumerable<(int Leg, double Drives)> Flow => relaxation.Legs.Select(leg => (leg, (double)relaxation.Flows.Total(leg)))
        .Concat(relaxation.Tours.Used.SelectMany(used => used.Tour.Arcs.Select(arc => (arc.Leg, used.Trucks))));

    /// <summary>Rounds the relaxation to whole trucks.</summary>
    /// <param name="exact">If given, a MIP solver that then solves the full model, from the rounded plan unless it starts cold.</param>
    public Solution Plan(int seed, bool isQuick, ExactSolver? exact = null)
    {
        var (heuristic, proof) = exact is { IsCold: true }
            ? (null, Proof)
            : new RoundingHeuristic(model, relaxation, seed, deadline).Plan(Proof, isQuick);
        (PartialPlan plan, EngineVerdict? verdict) = exact is null ? (heuristic!, null) : exact.Solve(model, heuristic);
        return new Solution(SteadyTours.Of(model, plan.Tours), plan.UnservedKg, plan.UnservedKg == 0 ? proof : ProofForSameService(plan), verdict);
    }

    /// <summary>Like <see cref="Plan"/> but with no bound, which saves solving a second relaxation when demand is left unmet.</summary>
    public IReadOnlyList<Tour> Tours(int seed) =>
        new RoundingHeuristic(model, relaxation, seed, deadline).Plan(Proof, isQuick: false).Plan.Tours;

    public SolverBound Certify(BoundProof proof) => new(proof.Bound, SolutionMapper.Certificate(model, proof));

    /// <summary>The bound for a plan that leaves demand unmet: the relaxation is solved again with each demand lowered to what it serves.</summary>
    private BoundProof ProofForSameService(PartialPlan plan)
    {
        var asServed = new PartialPlan(model, []);
        plan.QuotasAsServed().CopyTo(asServed.Quotas, 0);
        return new LpRelaxation(model).Solve(asServed, deadline);
    }
}

/// <param name="Proof">An upper bound on the value of any plan that serves at least as much at every site.</param>
internal sealed record Solution(IReadOnlyList<Tour> Tours, long UnservedKg, BoundProof Proof, EngineVerdict? Engine);
