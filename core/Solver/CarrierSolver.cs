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
    public CarrierSolver(Network network, double[] values, Deadline deadline, CarrierSolver? warmStart = null, bool isEstimate = false)
        : this(new CarrierModel(network, values), deadline, warmStart, isEstimate)
    {
    }

    private CarrierSolver(CarrierModel model, Deadline deadline, CarrierSolver? warmStart, bool isEstimate = false)
    {
        (this.model, this.deadline) = (model, deadline);
        relaxation = new LpRelaxation(model);
        if (warmStart is not null)
        {
            relaxation.StartFrom(warmStart.relaxation);
        }

        Proof = relaxation.Solve(new PartialPlan(model, []), deadline, isEstimate: isEstimate);
    }

    /// <summary>An upper bound on the value of any plan that meets all demand.</summary>
    public BoundProof Proof { get; }

    public double UnservedTonnes => relaxation.Shortfall * model.Payloads.MainKg / 1000;

    /// <summary>How often the relaxation drives each leg that it uses.</summary>
    public IEnumerable<(int Leg, double Drives)> Flow => relaxation.Legs.Select(leg => (leg, (double)relaxation.Flows.Total(leg)))
        .Concat(relaxation.Tours.Used.SelectMany(used => used.Tour.Arcs.Select(arc => (arc.Leg, used.Trucks))));

    /// <summary>Rounds the relaxation to whole trucks.</summary>
    /// <param name="exact">If given, a MIP solver that then solves the full model, from the rounded plan unless it starts cold.</param>
    public Solution Plan(int seed, bool isQuick, ExactSolver? exact = null, Action<double>? reportShare = null)
    {
        var (heuristic, proof) = exact is { IsCold: true } ? (null, Proof) : Round(seed, isQuick, reportShare);
        (PartialPlan plan, EngineVerdict? verdict) = exact is null ? (heuristic!, null) : exact.Solve(model, heuristic);
        if (plan.UnservedKg > 0 && plan != heuristic)
        {
            proof = AsServed(plan).Proof;
        }

        return new Solution(SteadyTours.Of(model, plan.Tours), plan.UnservedKg, proof, verdict);
    }

    /// <summary>Like <see cref="Plan"/> but with no bound, which saves solving a second relaxation when demand is left unmet.</summary>
    public IReadOnlyList<Tour> Tours(int seed) => Heuristic(seed, isQuick: false).Plan(Proof).Plan.Tours;

    public SolverBound Certify(BoundProof proof) => new(proof.Bound, SolutionMapper.Certificate(model, proof));

    private RoundingHeuristic Heuristic(int seed, bool isQuick, Action<double>? reportShare = null) =>
        new(model, relaxation, seed, isQuick, deadline) { ReportShare = reportShare };

    private (PartialPlan Plan, BoundProof Proof) Round(int seed, bool isQuick, Action<double>? reportShare)
    {
        // The smaller problem's branches bound only its own plans.
        if (WithoutIdlePayloads() is { } smaller
            && smaller.Heuristic(seed, isQuick, reportShare).Plan(smaller.Proof).Plan is { UnservedKg: 0 } complete)
        {
            return (new PartialPlan(model, complete.Tours), Proof);
        }

        var (plan, proof) = Heuristic(seed, isQuick, reportShare).Plan(Proof);
        if (plan.UnservedKg == 0)
        {
            return (plan, proof);
        }

        // First move the most tonnes. Then earn the most while each site is served as well, which is the problem that the bound is for.
        plan = !deadline.HasPassed && MostTonnes(plan, seed, isQuick) is { } fuller && fuller.IsBetterThan(plan) ? fuller : plan;
        var served = AsServed(plan);
        var (best, bound) = served.Heuristic(seed, isQuick).Plan(served.Proof, plan.Tours);
        return (new PartialPlan(model, best.Tours), bound);
    }

    /// <summary>
    /// The problem without the payloads that the relaxation leaves at the depot. A dive would otherwise leave tonnages that only they could
    /// carry. Null unless two payloads remain, and enough trucks that the relaxation's choice can be trusted.
    /// </summary>
    private CarrierSolver? WithoutIdlePayloads()
    {
        var fleets = model.Network.Fleets;
        var trucksOut = fleets.Index().Where(fleet => fleet.Item.Trucks > 0)
            .AggregateBy(fleet => fleet.Item.PayloadKg, 0.0, (trucks, fleet) => trucks + relaxation.TrucksOut(fleet.Index)).ToDictionary();
        var idle = trucksOut.Keys.Where(payloadKg => trucksOut[payloadKg] < 0.05).ToHashSet();
        if (idle.Count == 0 || trucksOut.Count - idle.Count < 2 || trucksOut.Values.Sum() < RoundingEffort.FewTrucks || !relaxation.MeetsDemand)
        {
            return null;
        }

        var network = model.Network with { Fleets = [.. fleets.Select(fleet => idle.Contains(fleet.PayloadKg) ? fleet with { Trucks = 0 } : fleet)] };
        return new CarrierSolver(network, model.Values, deadline);
    }

    /// <summary>Null if the relaxation shows that no plan moves more than this one.</summary>
    private PartialPlan? MostTonnes(PartialPlan plan, int seed, bool isQuick)
    {
        var solver = new CarrierSolver(new CarrierModel(model.Network, model.Values, movesMost: true), deadline, warmStart: null);
        var known = new PartialPlan(solver.model, plan.Tours);
        return solver.Proof.Bound - known.PenalisedValue < 0.02 * solver.model.ShortfallPrice
            ? null
            : new PartialPlan(model, solver.Heuristic(seed, isQuick).Plan(solver.Proof).Plan.Tours);
    }

    /// <summary>The same problem, with each demand lowered to what a plan serves.</summary>
    private CarrierSolver AsServed(PartialPlan plan)
    {
        var network = model.Network with
        {
            Bands = [.. model.Network.Bands.Zip(plan.QuotasAsServed(), (band, served) => band with { LeastKg = served.Least })],
        };
        return new CarrierSolver(network, model.Values, deadline);
    }
}

/// <param name="Proof">An upper bound on the value of any plan that serves at least as much at every site.</param>
internal sealed record Solution(IReadOnlyList<Tour> Tours, long UnservedKg, BoundProof Proof, EngineVerdict? Engine);
