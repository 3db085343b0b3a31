using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Schemes;
using CwPipeline.LowerLevelSolver.Model;
using CwPipeline.Messages;

namespace CwPipeline.LowerLevelSolver.Replanning;

/// <summary>
/// Plans the rest of a disrupted day. Every changed order is a call to a driver, so it first frees only the trucks whose orders
/// cannot stand, and then ever more, until all is served that can be.
/// </summary>
internal sealed class Replanner(Network day, Scheme scheme, int seed, Deadline deadline)
{
    private const int FirstHelpers = 6;
    private const int Growth = 3;

    private readonly Handover handover = day.Handover!;
    private readonly Standing standing = new(day, day.Handover!);

    public Answer Run()
    {
        var helpers = standing.Helpers();
        var widest = new Lazy<Attempt>(() => new Attempt(day, standing, [.. standing.Upset, .. helpers]));
        Outcome? best = null;
        for (var count = handover.FreesEveryTruck ? helpers.Count : 0; ; count = Math.Max(FirstHelpers, Growth * count))
        {
            var outcome = Solve(count >= helpers.Count ? widest.Value : new Attempt(day, standing, [.. standing.Upset, .. helpers.Take(count)]));
            best = best is null || (outcome.UnservedKg, outcome.Recalls).CompareTo((best.UnservedKg, best.Recalls)) < 0 ? outcome : best;
            if (count >= helpers.Count || best.UnservedKg == 0 || deadline.HasPassed
                || best.UnservedKg <= widest.Value.OutOfReachKg.Zip(handover.ExcusedKg, Math.Max).Sum())
            {
                return best.Answer;
            }
        }
    }

    private Outcome Solve(Attempt attempt)
    {
        var rest = attempt.Rest.Network;
        var tours = rest.Legs.Any(leg => leg.IsLoaded())
            ? new CarrierSolver(rest, Objective.Of(rest, scheme, Goal.MostProfit), deadline).Tours(seed)
            : [];
        var (plan, recalls) = attempt.With(tours);
        var room = new Room(day, plan.Orders);
        var unserved = Enumerable.Range(0, day.Bands.Count).Sum(room.ShortKg);
        return new Outcome(new Answer(Translation.Footprint(rest, tours, unserved), plan, Proof: null), unserved, recalls);
    }

    private sealed record Outcome(Answer Answer, long UnservedKg, int Recalls);
}
