using CwPipeline.Domain.Networks;
using CwPipeline.LowerLevelSolver.Model;
using CwPipeline.LowerLevelSolver.Relaxation;
using CwPipeline.LowerLevelSolver.Rounding;

namespace CwPipeline.LowerLevelSolver;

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

    public Solution Plan(int seed, bool isQuick)
    {
        var plan = WholeTrucks.Plan(model, relaxation, Proof.Bound, seed, isQuick, deadline);
        return new Solution(plan.Tours, plan.UnservedKg, plan.UnservedKg == 0 ? Proof : ProofForSameService(plan));
    }

    /// <summary>A plan without a bound of its own, which saves a second relaxation if it falls short.</summary>
    public IReadOnlyList<Tour> Tours(int seed) => WholeTrucks.Plan(model, relaxation, Proof.Bound, seed, isQuick: false, deadline).Tours;

    public Certified Certify(Proof proof) => new(proof.Bound, Translation.Certificate(model, proof.Prices));

    /// <summary>Lowers each unmet demand to what the plan moves, so that the bound is over plans that serve at least as much.</summary>
    private Proof ProofForSameService(Remainder plan)
    {
        var day = new Remainder(model, []);
        for (var quota = 0; quota < day.Quotas.Length; quota++)
        {
            day.Quotas[quota] = day.Quotas[quota] with { Least = day.Quotas[quota].Least - plan.Quotas[quota].Short };
        }

        return new RelaxedCarrier(model).Solve(day, deadline);
    }
}

/// <param name="Proof">No plan that serves at least as much at every site is worth more than its bound.</param>
internal sealed record Solution(IReadOnlyList<Tour> Tours, long UnservedKg, Proof Proof);
