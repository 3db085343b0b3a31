using CwPipeline.Core.Solver;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.Replanning;

/// <summary>
/// Plans the rest of a disrupted day. Every changed order is a call to a driver, so it first frees only the trucks whose orders
/// cannot stand, and then ever more, until all is served that can be.
/// </summary>
internal sealed class Replanner(Network day, Scheme scheme, int seed, Deadline deadline)
{
    private const int FirstHelpers = 6;
    private const int Growth = 3;

    /// <summary>Where some demand stays unmet anyway, one more load is worth new orders for this many trucks.</summary>
    private const int TrucksPerLoad = 5;

    private readonly long kgPerTruck = day.Fleets.Max(fleet => fleet.PayloadKg) / TrucksPerLoad;
    private readonly Handover handover = day.Handover!;
    private readonly RetainedOrders standing = new(day, day.Handover!);

    public Answer Run()
    {
        var helpers = standing.Helpers();
        var widest = new Lazy<Relaxed>(() => Relax(helpers));
        var floor = new Lazy<long>(() => LeastUnservedKg(widest.Value));
        Outcome? best = null;
        for (var count = handover.FreesEveryTruck ? helpers.Count : 0; ;)
        {
            var outcome = Round(count >= helpers.Count ? widest.Value : Relax(helpers.Take(count)), count);
            best = best is null || IsBetter(outcome, best) ? outcome : best;
            var next = Math.Min(helpers.Count, Math.Max(FirstHelpers, Growth * count));
            if (next == count || best.UnservedKg == 0 || deadline.HasPassed
                || !IsBetter(best with { UnservedKg = floor.Value, Helpers = next }, best))
            {
                return best.Answer;
            }

            count = next;
        }
    }

    private bool IsBetter(Outcome wider, Outcome best) => wider.UnservedKg == best.UnservedKg
        ? wider.Recalls < best.Recalls
        : wider.UnservedKg == 0 || wider.UnservedKg + kgPerTruck * (wider.Helpers - best.Helpers) < best.UnservedKg;

    /// <summary>What no wider try is asked to serve: the earlier orders left it too, or the relaxation does with every truck freed.</summary>
    private long LeastUnservedKg(Relaxed widest)
    {
        var (outOfReach, relaxedKg) = (widest.Attempt.OutOfReachKg.ToList(), (long)(1000 * widest.Solver?.UnservedTonnes ?? 0));
        return Math.Max(outOfReach.Zip(handover.ExcusedKg, Math.Max).Sum(), outOfReach.Sum() + (relaxedKg < kgPerTruck ? 0 : relaxedKg));
    }

    private Relaxed Relax(IEnumerable<TruckState> helpers)
    {
        var attempt = new Attempt(day, standing, [.. standing.Upset, .. helpers]);
        var rest = attempt.Rest.Network;
        return new Relaxed(
            attempt, rest.Legs.Any(leg => leg.IsLoaded()) ? new CarrierSolver(rest, Objective.Of(rest, scheme, Goal.MostProfit), deadline) : null);
    }

    private Outcome Round(Relaxed relaxed, int helpers)
    {
        var (attempt, tours) = (relaxed.Attempt, relaxed.Solver?.Tours(seed) ?? []);
        var (plan, recalls) = attempt.With(tours);
        var room = new ResidualCapacity(day, plan.Orders);
        var unserved = Enumerable.Range(0, day.Bands.Count).Sum(room.ShortKg);
        var footprint = Translation.Footprint(attempt.Rest.Network, tours, unserved);
        return new Outcome(new Answer(footprint, plan, Proof: null), unserved, recalls, helpers);
    }

    /// <param name="Solver">Null if no load is left to plan.</param>
    private sealed record Relaxed(Attempt Attempt, CarrierSolver? Solver);

    private sealed record Outcome(Answer Answer, long UnservedKg, int Recalls, int Helpers);
}
