using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>A diving heuristic: fix a few tours sampled from the LP flow, re-solve the relaxation on the residual problem, and repeat.</summary>
internal sealed class Dive(CarrierModel model, LpRelaxation relaxation, Random random, Deadline deadline, RoundingEffort effort)
{
    /// <summary>From this many tours of one payload class on, the inexact relaxation overlooks the loads that they commit the class to.</summary>
    private const int LargeClassTours = 60;

    /// <summary>Once committed loads need this share of such a class's remaining trucks, beam search seeks them out.</summary>
    private const double MaxCommittedShare = 0.25;

    private const int MaxReplacements = 12;
    private const int SamplesPerTour = 40;
    private const double SharePerRound = 0.05;
    private const double SharePerRoundAfterDeadline = 0.12;

    // Thresholds on a payload class's fractional truck count in the relaxation. Below the first the class counts as unused,
    // and below the second a single tour may finish its work.
    private const double UnusedClassTrucks = 0.02;
    private const double LastTourTrucks = 1.5;

    // In units of the model's scale.
    private const double PrimalWeight = 0.5;
    private const double GapTolerance = 0.3;
    private const double Incentive = 0.2;

    private readonly TourSampler sampler = new(model, relaxation, random);
    private readonly TourBeamSearch beam = new(model, relaxation, random);
    private readonly QuotaRemainders remainders = new(model);

    private long pricedAt, pricingWork;

    public long Work => relaxation.Work + beam.Work;

    /// <summary>Adds tours until the plan is complete.</summary>
    /// <returns>False if it stopped early, because the bound showed that the plan cannot reach <paramref name="cutoff"/>.</returns>
    public bool Finish(PartialPlan plan, double cutoff = double.NegativeInfinity)
    {
        while (plan.Classes != PayloadClass.None)
        {
            if (!RoundOneClass(plan, cutoff))
            {
                return false;
            }
        }

        ServeUnmetDemand(plan);
        return true;
    }

    /// <summary>Fixes the tours of one payload class, then excludes that class's unused trucks.</summary>
    public bool RoundOneClass(PartialPlan plan, double cutoff = double.NegativeInfinity)
    {
        relaxation.PrimalWeight = (float)(PrimalWeight * model.Scale);
        relaxation.Reprice(plan);
        pricingWork = 0;
        var classes = plan.Classes;
        var epochsPerRound = classes == PayloadClass.Both ? 4 : 2;
        for (var epochs = effort.FirstEpochs; plan.Classes == classes; epochs = epochsPerRound)
        {
            if (!Reoptimise(plan, epochs, cutoff))
            {
                return false;
            }

            Round(plan);
        }

        return true;
    }

    /// <summary>
    /// After a large first class, replaces a tour or two at a quota that the second class cannot meet, until there is none. That is far
    /// quicker than rounding the class again, which frees tours at random and needs a solved relaxation to judge it.
    /// </summary>
    /// <param name="problem">A plan with no tours, whose bounds on trucks the replacements keep.</param>
    public PartialPlan ServeRemainders(PartialPlan plan, PartialPlan problem)
    {
        if (plan.Tours.Count < LargeClassTours)
        {
            return plan;
        }

        for (var tries = 0; tries < MaxReplacements && remainders.Unservable(plan) is [_, ..] quotas; tries++)
        {
            var quota = quotas[random.Next(quotas.Count)];
            var trial = problem.With(plan.Tours.OrderBy(tour => (!model.QuotasOf(tour).Contains(quota), random.Next())).Skip(random.Next(1, 3)));
            RoundOneClass(trial);
            plan = trial.Classes == plan.Classes && remainders.UnservableKg(trial, plan.Classes) < remainders.UnservableKg(plan, plan.Classes)
                ? trial
                : plan;
        }

        return plan;
    }

    /// <summary>Fixes the best tour when loads for one quota earn an extra incentive. The relaxation need not use that tour at all.</summary>
    public void FixTourForQuota(PartialPlan plan, int fleet, int quota, double incentive)
    {
        var valuation = QuotaValuation.Favouring(plan.Classes, model.ClassOf(fleet), incentive) with { OnlyQuota = quota };
        relaxation.Paths.Bound(plan, relaxation.Prices);
        Fix(plan, BestTour(plan, [fleet], valuation, valuation, effort.BeamWidth).Tour);
    }

    /// <summary>Iterates until the duality gap is small or the epochs run out. False if the bound falls below the cutoff.</summary>
    private bool Reoptimise(PartialPlan plan, int epochs, double cutoff)
    {
        for (var epoch = 0; epoch < epochs; epoch++)
        {
            relaxation.Iterate(plan, effort.IterationsPerEpoch);
            if (relaxation.Work - pricedAt < model.Effort.IteratingPerPricing * pricingWork)
            {
                continue;
            }

            var before = relaxation.Work;
            var bound = relaxation.Reprice(plan);
            (pricedAt, pricingWork) = (relaxation.Work, relaxation.Work - before);
            if (plan.Value + bound < cutoff)
            {
                return false;
            }

            if (Math.Abs(bound - relaxation.Value) < GapTolerance * model.Scale)
            {
                break;
            }
        }

        return true;
    }

    /// <summary>One step of the dive: fixes some tours of the current class, or else its last tour, which ends that class.</summary>
    private void Round(PartialPlan plan)
    {
        var selection = FleetSelection.Next(model, relaxation, plan);
        var hasSeveralTrucks = selection.Fleets.Sum(fleet => plan.MaxTrucks[fleet]) > 1;
        var fixesMore = hasSeveralTrucks && selection.ClassTrucks >= LastTourTrucks;
        Tour? last = null;
        if (!fixesMore)
        {
            var (classesAfter, unservableKg) = (plan.Classes & ~selection.Class, remainders.UnservableKg(plan, plan.Classes));
            var isNeeded = selection.ClassTrucks > UnusedClassTrucks || remainders.UnservableKg(plan, classesAfter) > unservableKg;
            last = isNeeded ? LastTour(plan, selection.Fleets, classesAfter) : null;
            fixesMore = hasSeveralTrucks && selection.ClassTrucks > UnusedClassTrucks
                && remainders.UnservableKg(plan, classesAfter, last) > unservableKg;
        }

        if (!fixesMore || !FixSome(plan, selection))
        {
            Fix(plan, last);
            plan.ExcludeClasses(selection.Class);
        }
    }

    /// <summary>Fixes tours for a share of the trucks that the relaxation uses, and at least one if any can be found.</summary>
    private bool FixSome(PartialPlan plan, FleetSelection selection)
    {
        // As the first class nears its last truck, a growing incentive steers it to leave tonnages that the other class can carry alone.
        var committed = CommittedShare(plan, selection);
        var incentive = plan.Classes == PayloadClass.Both ? model.Scale * Math.Max(committed, Incentive / Math.Max(1, selection.ClassTrucks - 1)) : 0;
        var (valuation, before) = (QuotaValuation.Favouring(plan.Classes, selection.Class, incentive), plan.Tours.Count);
        sampler.Refresh();
        var share = deadline.HasPassed ? SharePerRoundAfterDeadline : SharePerRound;
        for (var count = Math.Max(1, (int)Math.Min(share * selection.TotalTrucks, selection.ClassTrucks / 3)); count > 0; count--)
        {
            if (selection.TakeFleet(plan, random) is { } fleet)
            {
                Fix(plan, committed > MaxCommittedShare
                    ? BestTour(plan, [fleet], valuation, valuation, effort.BeamWidth / 2).Tour
                    : sampler.Draw(plan, fleet, valuation, SamplesPerTour));
            }
        }

        if (plan.Tours.Count == before)
        {
            Fix(plan, BestTour(plan, selection.Fleets, valuation, valuation, effort.BeamWidth / 2).Tour);
        }

        return plan.Tours.Count > before;
    }

    /// <summary>Sends out any truck still at a depot that can serve unmet demand.</summary>
    private void ServeUnmetDemand(PartialPlan plan)
    {
        plan.RestoreTrucks();
        plan.ReservesForBackfill = false;
        while (plan.UnservedKg > 0)
        {
            deadline.Cancellation.ThrowIfCancellationRequested();
            relaxation.Paths.Bound(plan, relaxation.Prices);
            if (LastTour(plan, Enumerable.Range(0, model.FleetCount), PayloadClass.None) is not { } tour)
            {
                return;
            }

            Fix(plan, tour);
        }
    }

    /// <summary>The best tour for the last truck of these fleets, or null if no tour has a positive gain.</summary>
    private Tour? LastTour(PartialPlan plan, IEnumerable<int> fleets, PayloadClass classesAfter)
    {
        var ranking = QuotaValuation.Favouring(plan.Classes, plan.Classes & ~classesAfter, Incentive * model.Scale);
        return BestTour(plan, fleets, ranking, new QuotaValuation(classesAfter), effort.BeamWidth) is { Gain: > 0 } found
            ? found.Tour
            : null;
    }

    private (Tour? Tour, double Gain) BestTour(PartialPlan plan, IEnumerable<int> fleets, QuotaValuation ranking, QuotaValuation final, int width) =>
        fleets.Where(fleet => plan.MaxTrucks[fleet] > 0)
            .Select(fleet => beam.Search(plan, fleet, ranking, final, width))
            .DefaultIfEmpty()
            .MaxBy(found => found.Gain);

    /// <summary>The share of a large class's remaining trucks that its committed loads need, up to 1. Zero for a small class.</summary>
    private double CommittedShare(PartialPlan plan, FleetSelection selection) =>
        plan.Classes == PayloadClass.Both && plan.Tours.Count(tour => model.ClassOf(tour.Fleet) == selection.Class) >= LargeClassTours
            ? Math.Min(1, remainders.CommittedTours(plan, selection.Class) / selection.Fleets.Sum(fleet => plan.MaxTrucks[fleet]))
            : 0;

    private void Fix(PartialPlan plan, Tour? tour)
    {
        if (tour is not null)
        {
            plan.Fix(tour);
            relaxation.Remove(tour);
        }
    }
}
