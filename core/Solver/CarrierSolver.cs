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
    /// <summary>In loads. A relaxation that leaves less than this may just not have converged.</summary>
    private const double ClearShortfall = 3;

    private readonly Deadline deadline;

    /// <param name="values">The objective coefficient of each leg.</param>
    /// <param name="warmStart">A solver of another objective on the same network, to start from. It is not modified.</param>
    public CarrierSolver(Network network, double[] values, Deadline deadline, CarrierSolver? warmStart = null, bool isEstimate = false)
        : this(new CarrierModel(network, values), deadline, warmStart, isEstimate)
    {
    }

    public CarrierSolver(CarrierModel model, Deadline deadline, CarrierSolver? warmStart = null, bool isEstimate = false)
    {
        (Model, this.deadline) = (model, deadline);
        Relaxation = new LpRelaxation(model);
        if (warmStart is not null)
        {
            Relaxation.StartFrom(warmStart.Relaxation);
        }

        Proof = Relaxation.Solve(new PartialPlan(Model, []), deadline, isEstimate: isEstimate);
    }

    public CarrierModel Model { get; }

    public LpRelaxation Relaxation { get; }

    /// <summary>An upper bound on the value of any plan that meets all demand.</summary>
    public BoundProof Proof { get; }

    public double UnservedTonnes => Relaxation.Shortfall * Model.Payloads.MainKg / 1000;

    /// <summary>How often the relaxation drives each leg that it uses.</summary>
    public IEnumerable<(int Leg, double Drives)> Flow => Relaxation.Legs.Select(leg => (leg, (double)Relaxation.Flows.Total(leg)))
        .Concat(Relaxation.Tours.Used.SelectMany(used => used.Tour.Arcs.Select(arc => (arc.Leg, used.Trucks))));

    /// <summary>Rounds the relaxation to whole trucks.</summary>
    /// <param name="exact">If given, a MIP solver that then solves the full model, from the rounded plan unless it starts cold.</param>
    public Solution Plan(int seed, bool isQuick, ExactSolver? exact = null, Action<double>? reportShare = null)
    {
        var (heuristic, proof) = exact is { IsCold: true } ? (null, Proof) : Round(seed, isQuick, reportShare);
        (PartialPlan plan, EngineVerdict? verdict) = exact is null ? (heuristic!, null) : exact.Solve(Model, heuristic);
        if (plan.UnservedKg > 0 && plan != heuristic)
        {
            proof = new ShortfallPlanner(Model, seed, isQuick, deadline).AsServed(plan).Proof;
        }

        return new Solution(SteadyTours.Of(Model, plan.Tours), plan.UnservedKg, proof, verdict);
    }

    /// <summary>Like <see cref="Plan"/> but with no bound, which saves solving a second relaxation when demand is left unmet.</summary>
    public IReadOnlyList<Tour> Tours(int seed) => Heuristic(seed, isQuick: false).Plan(Proof).Plan.Tours;

    public SolverBound Certify(BoundProof proof) => new(proof.Bound, SolutionMapper.Certificate(Model, proof));

    public RoundingHeuristic Heuristic(int seed, bool isQuick, Action<double>? reportShare = null) =>
        new(Model, Relaxation, seed, isQuick, deadline) { ReportShare = reportShare };

    private (PartialPlan Plan, BoundProof Proof) Round(int seed, bool isQuick, Action<double>? reportShare)
    {
        // The smaller problems' branches bound only their own plans.
        if (new PayloadDecomposition(seed, isQuick, deadline, reportShare).Plan(this) is { } complete)
        {
            return (complete, Proof);
        }

        // On a day that is far from being met, the first plan is only one to beat.
        var (plan, proof) = Heuristic(seed, isQuick || Relaxation.Shortfall > ClearShortfall, reportShare).Plan(Proof);
        return plan.UnservedKg == 0 ? (plan, proof) : new ShortfallPlanner(Model, seed, isQuick, deadline).Improve(plan);
    }
}

/// <param name="Proof">An upper bound on the value of any plan that serves at least as much at every site.</param>
internal sealed record Solution(IReadOnlyList<Tour> Tours, long UnservedKg, BoundProof Proof, EngineVerdict? Engine);
