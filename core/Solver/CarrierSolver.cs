using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Core.Solver.Rounding;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver;

/// <summary>One objective's relaxation on one network, solved, and the plans that can be made from it.</summary>
internal sealed class CarrierSolver
{
    private readonly CarrierModel model;
    private readonly RelaxedCarrier relaxation;
    private readonly Deadline deadline;

    /// <param name="values">What each leg is worth.</param>
    /// <param name="start">A solution of another objective on the same network, to start from. It is only read.</param>
    public CarrierSolver(Network network, double[] values, Deadline deadline, CarrierSolver? start = null)
    {
        (model, this.deadline) = (new CarrierModel(network, values), deadline);
        relaxation = new RelaxedCarrier(model);
        if (start is not null)
        {
            relaxation.StartFrom(start.relaxation);
        }

        Proof = relaxation.Solve(new Remainder(model, []), deadline);
    }

    /// <summary>No plan that meets all demand is worth more than its bound.</summary>
    public Proof Proof { get; }

    public double UnservedTonnes => relaxation.Shortfall * model.Payloads.MainKg / 1000;

    /// <summary>How often the relaxation drives each leg that it uses.</summary>
    public IEnumerable<(int Leg, double Drives)> Flow => relaxation.Legs.Select(leg => (leg, (double)relaxation.Flows.Total(leg)));

    /// <param name="exact">An engine that then gets the whole model.</param>
    public Solution Plan(int seed, bool isQuick, ExactSolver? exact = null)
    {
        var (ours, proof) = exact is { IsCold: true } ? (null, Proof) : new WholeTrucks(model, relaxation, seed, deadline).Plan(Proof, isQuick);
        (Remainder plan, EngineVerdict? verdict) = exact is null ? (ours!, null) : exact.Solve(model, ours);
        return new Solution(plan.Tours, plan.UnservedKg, plan.UnservedKg == 0 ? proof : ProofForSameService(plan), verdict);
    }

    /// <summary>A plan without a bound of its own, which saves a second relaxation if it falls short.</summary>
    public IReadOnlyList<Tour> Tours(int seed) => new WholeTrucks(model, relaxation, seed, deadline).Plan(Proof, isQuick: false).Plan.Tours;

    public Certified Certify(Proof proof) => new(proof.Bound, Translation.Certificate(model, proof));

    private Proof ProofForSameService(Remainder plan)
    {
        var day = new Remainder(model, []);
        plan.QuotasAsServed().CopyTo(day.Quotas, 0);
        return new RelaxedCarrier(model).Solve(day, deadline);
    }
}

/// <param name="Proof">No plan that serves at least as much at every site is worth more than its bound.</param>
internal sealed record Solution(IReadOnlyList<Tour> Tours, long UnservedKg, Proof Proof, EngineVerdict? Engine);
