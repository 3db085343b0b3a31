using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// Improves a plan by destroy and repair: remove the tours with the worst reduced costs and some that share quotas with them,
/// then dive again on the residual problem.
/// </summary>
/// <param name="relaxation">Working memory. What it held before is overwritten.</param>
internal sealed class LargeNeighbourhoodSearch(
    CarrierModel model, LpRelaxation root, LpRelaxation relaxation, Random random, RoundingEffort effort, Deadline deadline)
{
    /// <summary>Plans with no more trucks than this often try another fleet in a repair.</summary>
    private const int TrucksToTryAnyFleet = 6;

    private readonly Dive dive = new(model, relaxation, random, deadline, effort);

    /// <summary>Makes one pass. It also accepts equally good plans, so as to cross plateaus.</summary>
    public PartialPlan Improve(PartialPlan best)
    {
        for (var (move, until) = (0, dive.Work + effort.WorkPerPass); move < effort.MovesPerPass && dive.Work < until && !IsTimeUp(best); move++)
        {
            var freed = ChooseToursToFree(best);
            var trial = root.EmptyPlan().With(best.Tours.Except(freed));
            relaxation.StartFrom(root, share: (float)freed.Count / Math.Max(1, best.Tours.Count));
            if (best.UnservedKg == 0 && freed.Count > 0 && random.NextDouble() < effort.SameClassesProbability)
            {
                trial.ExcludeClasses(freed.Aggregate(PayloadClass.Both, (unused, tour) => unused & ~model.ClassOf(tour.Fleet)));
            }

            MaybeForceFirstTour(best, trial, freed);
            var cutoff = best.UnservedKg > 0 && !model.MovesMost ? double.NegativeInfinity : best.PenalisedValue - 1e-9 * model.Scale;
            if (dive.Finish(trial, cutoff) && !best.IsBetterThan(trial))
            {
                best = trial;
            }
        }

        return best;
    }

    /// <summary>
    /// Sometimes starts the repair with a tour for a quota that is unmet, or that the worst tour serves.
    /// The dive would otherwise leave that quota to the end again.
    /// </summary>
    private void MaybeForceFirstTour(PartialPlan best, PartialPlan trial, List<Tour> freed)
    {
        var unmet = Enumerable.Range(0, best.Quotas.Length).Where(quota => best.Quotas[quota].Unmet > 0).ToList();
        if (freed.Count == 0 || random.NextDouble() >= (unmet.Count > 0 ? 2 : 1) * effort.ForcedTourProbability)
        {
            return;
        }

        var tour = unmet.Count > 0 ? freed[random.Next(freed.Count)] : freed.MaxBy(ReducedCostLoss)!;
        var quotas = unmet.Count > 0 ? unmet : [.. model.QuotasOf(tour)];
        var (fleet, incentive) = (tour.Fleet, unmet.Count > 0 ? model.ShortfallPrice : 3 * model.Scale);

        // On a small day the best plan may use a fleet that the relaxation does not, so sometimes try a random one.
        if (random.Next(best.Tours.Count) < TrucksToTryAnyFleet && random.NextDouble() < 0.5)
        {
            (fleet, incentive) = (random.Next(model.FleetCount), incentive * Math.Pow(random.NextDouble(), 3));
        }

        dive.FixTourForQuota(trial, fleet, quotas[random.Next(quotas.Count)], incentive);
    }

    /// <summary>The deadline is ignored while the plan leaves demand unmet that the relaxation can meet.</summary>
    private bool IsTimeUp(PartialPlan plan) => deadline.HasPassed && (plan.UnservedKg == 0 || !root.MeetsDemand);

    private List<Tour> ChooseToursToFree(PartialPlan plan)
    {
        var count = random.Next(effort.ToursToFree.Least, effort.ToursToFree.Most + 1);
        var worst = plan.Tours
            .OrderByDescending(tour => (ReducedCostLoss(tour) + 0.05 * model.Scale) * Math.Sqrt(random.NextDouble()))
            .Take(plan.UnservedKg > 0 ? 0 : random.Next(1, count * 3 / 5 + 1))
            .ToList();
        var targetQuotas = Enumerable.Range(0, plan.Quotas.Length).Where(quota => plan.Quotas[quota].Unmet > 0)
            .Concat(worst.SelectMany(model.QuotasOf))
            .ToHashSet();

        // The exponent favours the tours of small fleets, which would otherwise seldom be freed together.
        var fleetShare = plan.Tours.CountBy(tour => tour.Fleet).ToDictionary(fleet => fleet.Key, fleet => (double)fleet.Value / plan.Tours.Count);
        var related = plan.Tours.Except(worst).OrderByDescending(tour =>
            (model.QuotasOf(tour).Any(targetQuotas.Contains) ? 2 : 1) * Math.Pow(random.NextDouble(), Math.Sqrt(fleetShare[tour.Fleet])));
        return [.. worst.Concat(related).Take(count)];
    }

    /// <summary>The tour's reduced cost, negated, at the root relaxation's duals: how far it falls below its fleet's best tour.</summary>
    private double ReducedCostLoss(Tour tour) =>
        root.Prices.Trucks[tour.Fleet]
            - tour.Arcs.Sum(arc => root.Prices.ReducedValue(arc.Leg) - root.Prices.Service(model.Links[arc.Leg], arc.Departure));
}
