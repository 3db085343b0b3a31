using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>Large-neighbourhood search: free the trucks that waste most and some that work near them, and dive again.</summary>
internal sealed class Redive
{
    private const int FewestFreed = 3;
    private const int MostFreed = 12;
    private const double OddsOfSameClasses = 0.7;
    private const double OddsOfInsisting = 0.3;

    private readonly CarrierModel model;
    private readonly RelaxedCarrier day;
    private readonly RelaxedCarrier relaxation;
    private readonly Dive dive;
    private readonly Random random;
    private readonly Deadline deadline;

    public Redive(CarrierModel model, RelaxedCarrier day, Random random, Deadline deadline)
    {
        (this.model, this.day, this.random, this.deadline) = (model, day, random, deadline);
        relaxation = new RelaxedCarrier(model);
        dive = new Dive(model, relaxation, random, deadline);
    }

    /// <summary>Runs until the work or the rounds are spent. It takes equal plans too, to keep moving.</summary>
    public Remainder Improve(Remainder best, long work, int rounds)
    {
        for (var until = dive.Work + work; dive.Work < until && rounds > 0 && !IsTimeUp(best); rounds--)
        {
            var freed = ChooseTrucks(best);
            var trial = day.WholeDay().With(best.Tours.Except(freed));
            relaxation.StartFrom(day, share: (float)freed.Count / Math.Max(1, best.Tours.Count));
            if (best.UnservedKg == 0 && freed.Count > 0 && random.NextDouble() < OddsOfSameClasses)
            {
                trial.Retire(freed.Aggregate(PayloadClass.Both, (unused, tour) => unused & ~model.ClassOf(tour.Fleet)));
            }

            Insist(best, trial, freed);
            var toBeat = best.UnservedKg > 0 ? double.NegativeInfinity : best.Value - 1e-9 * model.Scale;
            if (dive.Finish(trial, toBeat) && !best.IsBetterThan(trial))
            {
                best = trial;
            }
        }

        return best;
    }

    /// <summary>Sometimes serves an awkward quota first, which the dive would otherwise leave to the end again.</summary>
    private void Insist(Remainder best, Remainder trial, List<Tour> freed)
    {
        var unmet = Enumerable.Range(0, best.Quotas.Length).Where(quota => best.Quotas[quota].Short > 0).ToList();
        if (freed.Count == 0 || random.NextDouble() >= (unmet.Count > 0 ? 2 : 1) * OddsOfInsisting)
        {
            return;
        }

        var tour = unmet.Count > 0 ? freed[random.Next(freed.Count)] : freed.MaxBy(Waste)!;
        var quotas = unmet.Count > 0 ? unmet : [.. QuotasOf(tour)];
        var (fleet, insistence) = (tour.Fleet, unmet.Count > 0 ? model.ShortfallPrice : 3 * model.Scale);

        // On a small day, a fleet that the relaxation spurns can still be the best way to round it.
        if (random.Next(best.Tours.Count) < MostFreed / 2 && random.Next(2) == 0)
        {
            (fleet, insistence) = (random.Next(model.FleetCount), insistence * Math.Pow(random.NextDouble(), 3));
        }

        dive.StartWith(trial, fleet, quotas[random.Next(quotas.Count)], insistence);
    }

    /// <summary>The clock does not stop the search while demand that the relaxation can meet is unmet.</summary>
    private bool IsTimeUp(Remainder plan) => deadline.HasPassed && (plan.UnservedKg == 0 || !day.MeetsDemand);

    private List<Tour> ChooseTrucks(Remainder plan)
    {
        var count = random.Next(FewestFreed, MostFreed + 1);
        var wasteful = plan.Tours
            .OrderByDescending(tour => (Waste(tour) + 0.05 * model.Scale) * Math.Sqrt(random.NextDouble()))
            .Take(plan.UnservedKg > 0 ? 0 : random.Next(1, count * 3 / 5 + 1))
            .ToList();
        var troubled = Enumerable.Range(0, plan.Quotas.Length).Where(quota => plan.Quotas[quota].Short > 0)
            .Concat(wasteful.SelectMany(QuotasOf))
            .ToHashSet();

        // The exponent lifts the odds of a small fleet's trucks, which would otherwise seldom be freed together.
        var fleetShare = plan.Tours.CountBy(tour => tour.Fleet).ToDictionary(fleet => fleet.Key, fleet => (double)fleet.Value / plan.Tours.Count);
        var near = plan.Tours.Except(wasteful).OrderByDescending(tour =>
            (QuotasOf(tour).Any(troubled.Contains) ? 2 : 1) * Math.Pow(random.NextDouble(), Math.Sqrt(fleetShare[tour.Fleet])));
        return [.. wasteful.Concat(near).Take(count)];
    }

    private IEnumerable<int> QuotasOf(Tour tour) => tour.Arcs
        .SelectMany(arc => new[] { model.Links[arc.Leg].FirstQuota, model.Links[arc.Leg].SecondQuota })
        .Where(quota => quota != Network.None);

    /// <summary>How far the tour falls below the best of its fleet, at the whole day's prices.</summary>
    private double Waste(Tour tour) => day.Prices.Trucks[tour.Fleet] - tour.Arcs.Sum(arc => day.Prices.NetValue(arc.Leg)
        - (model.Links[arc.Leg] is { GoesHome: false } link ? day.Prices.Bay(link.ToSite, arc.Departure + link.Lead) : 0));
}
