using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.Replanning;

/// <summary>
/// Plans the rest of a disrupted day. Every changed order is a call to a driver, so it first frees only the trucks whose orders are no
/// longer feasible. It then frees more and more of the others, until no more demand can be served.
/// </summary>
internal sealed class Replanner(RoadRules rules, Scheme scheme, int seed, Deadline deadline)
{
    private const int InitialExtraTrucks = 6;
    private const int GrowthFactor = 3;

    /// <summary>When some demand stays unmet anyway, serving one more load justifies changing the orders of this many trucks.</summary>
    private const int TrucksPerLoad = 5;

    private readonly Network day = rules.Network;
    private readonly long kgPerTruck = rules.Network.Fleets.Max(fleet => fleet.PayloadKg) / TrucksPerLoad;
    private readonly Handover handover = rules.Network.Handover!;
    private readonly RetainedOrders retained = new(rules);
    private readonly ReplanLegs legs = new(rules);

    public Answer Run()
    {
        var extraTrucks = retained.RankUnaffected();
        var allFreed = new Lazy<RelaxedAttempt>(() => Relax(extraTrucks));
        var unservedFloor = new Lazy<long>(() => LeastUnservedKg(allFreed.Value));
        Outcome? best = null;
        for (var count = handover.FreesEveryTruck ? extraTrucks.Count : 0; ;)
        {
            var outcome = Round(count >= extraTrucks.Count ? allFreed.Value : Relax(extraTrucks.Take(count)), count);
            best = best is null || IsBetter(outcome, best) ? outcome : best;
            var next = Math.Min(extraTrucks.Count, Math.Max(InitialExtraTrucks, GrowthFactor * count));
            if (next == count || best.UnservedKg == 0 || deadline.HasPassed
                || !IsBetter(best with { UnservedKg = unservedFloor.Value, ExtraTrucks = next }, best))
            {
                return best.Answer;
            }

            count = next;
        }
    }

    private bool IsBetter(Outcome wider, Outcome best) => wider.UnservedKg == best.UnservedKg
        ? wider.ForcedReturns < best.ForcedReturns
        : wider.UnservedKg == 0 || wider.UnservedKg + kgPerTruck * (wider.ExtraTrucks - best.ExtraTrucks) < best.UnservedKg;

    /// <summary>
    /// The unserved demand at which freeing more trucks stops: what the earlier orders left unserved too,
    /// or what the relaxation leaves even with every truck freed.
    /// </summary>
    private long LeastUnservedKg(RelaxedAttempt allFreed)
    {
        var (unreachable, relaxedKg) =
            (allFreed.Attempt.UnreachableKg.ToList(), (long)(1000 * allFreed.Solver?.UnservedTonnes ?? 0));
        return Math.Max(unreachable.Zip(handover.ExcusedKg, Math.Max).Sum(), unreachable.Sum() + (relaxedKg < kgPerTruck ? 0 : relaxedKg));
    }

    private RelaxedAttempt Relax(IEnumerable<TruckState> extraTrucks)
    {
        var attempt = new ReplanAttempt(rules, legs, retained, [.. retained.Affected, .. extraTrucks]);
        var rest = attempt.Rest.Network;
        return new RelaxedAttempt(
            attempt, rest.Legs.Any(leg => leg.IsLoaded()) ? new CarrierSolver(rest, Objective.Of(rest, scheme, Goal.MostProfit), deadline) : null);
    }

    private Outcome Round(RelaxedAttempt relaxed, int extraTrucks)
    {
        var (attempt, tours) = (relaxed.Attempt, relaxed.Solver?.Tours(seed) ?? []);
        var (plan, forcedReturns) = attempt.MergeTours(tours);
        var residual = new ResidualCapacity(day, plan.Orders);
        var unserved = Enumerable.Range(0, day.Bands.Count).Sum(residual.UnmetKg);
        var footprint = SolutionMapper.Footprint(attempt.Rest.Network, tours, unserved);
        return new Outcome(new Answer(footprint, plan, Proof: null), unserved, forcedReturns, extraTrucks);
    }

    /// <param name="Solver">Null if no load is left to plan.</param>
    private sealed record RelaxedAttempt(ReplanAttempt Attempt, CarrierSolver? Solver);

    private sealed record Outcome(Answer Answer, long UnservedKg, int ForcedReturns, int ExtraTrucks);
}
