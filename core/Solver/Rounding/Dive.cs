using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>Rounds the relaxation to whole trucks: fix a few tours along its flow, let it settle on what remains, and repeat.</summary>
internal sealed class Dive(CarrierModel model, RelaxedCarrier relaxation, Random random, Deadline deadline)
{
    private const int IterationsPerEpoch = 60;
    private const int Draws = 40;
    private const double SharePerRound = 0.04;
    private const double HurriedSharePerRound = 0.12;

    // In trucks out: below the first the relaxation has no use for a class, and below the second one truck may finish its work.
    private const double Unwanted = 0.02;
    private const double LastTruck = 1.5;

    // In units of the model's scale.
    private const double PrimalWeight = 0.6;
    private const double Settled = 0.3;
    private const double Urgency = 0.2;

    private readonly TourSampler sampler = new(model, relaxation, random);
    private readonly TourBeam beam = new(model, relaxation, random);
    private readonly List<Split> fillings = [];

    public long Work => relaxation.Work + beam.Work;

    /// <summary>Adds tours to the remainder until the day is planned.</summary>
    /// <returns>False if it gave up, on proof that it could not reach <paramref name="toBeat"/>.</returns>
    public bool Finish(Remainder remainder, double toBeat = double.NegativeInfinity)
    {
        while (remainder.Classes != PayloadClass.None)
        {
            if (!RoundOneClass(remainder, toBeat))
            {
                return false;
            }
        }

        ServeWhatIsLeft(remainder);
        return true;
    }

    /// <summary>Fixes the tours of one payload class, and retires its other trucks.</summary>
    public bool RoundOneClass(Remainder remainder, double toBeat = double.NegativeInfinity)
    {
        relaxation.PrimalWeight = (float)(PrimalWeight * model.Scale);
        relaxation.Price(remainder);
        var classes = remainder.Classes;
        var epochsPerRound = classes == PayloadClass.Both ? 4 : 2;
        for (var epochs = 6; remainder.Classes == classes; epochs = epochsPerRound)
        {
            if (!Settle(remainder, epochs, toBeat))
            {
                return false;
            }

            Round(remainder);
        }

        return true;
    }

    /// <summary>Fixes the best of the tours that do most for one quota, which the relaxation may not use at all.</summary>
    public void StartWith(Remainder remainder, int fleet, int quota, double insistence)
    {
        var outlook = Outlook.Urging(remainder.Classes, model.ClassOf(fleet), insistence) with { OnlyAt = quota };
        relaxation.Tours.Bound(remainder, relaxation.Prices);
        Fix(remainder, BestTour(remainder, [fleet], outlook, outlook, TourBeam.MostWidth).Tour);
    }

    private bool Settle(Remainder remainder, int epochs, double toBeat)
    {
        for (var epoch = 0; epoch < epochs; epoch++)
        {
            relaxation.Iterate(remainder, IterationsPerEpoch);
            var bound = relaxation.Price(remainder);
            if (remainder.Value + bound < toBeat)
            {
                return false;
            }

            if (Math.Abs(bound - relaxation.Value) < Settled * model.Scale)
            {
                break;
            }
        }

        return true;
    }

    private void Round(Remainder remainder)
    {
        var turn = Turn.Next(model, relaxation, remainder);
        var hasSeveralTrucks = turn.Fleets.Sum(fleet => remainder.Trucks[fleet]) > 1;
        var goesOn = hasSeveralTrucks && turn.Wanted >= LastTruck;
        Tour? last = null;
        if (!goesOn)
        {
            var (classesAfter, stranded) = (remainder.Classes & ~turn.Class, Stranded(remainder, null, remainder.Classes));
            var isNeeded = turn.Wanted > Unwanted || Stranded(remainder, null, classesAfter) > stranded;
            last = isNeeded ? LastTour(remainder, turn.Fleets, classesAfter) : null;
            goesOn = hasSeveralTrucks && turn.Wanted > Unwanted && Stranded(remainder, last, classesAfter) > stranded;
        }

        if (!goesOn || !FixSome(remainder, turn))
        {
            Fix(remainder, last);
            remainder.Retire(turn.Class);
        }
    }

    /// <summary>Fixes a share of the trucks that the relaxation has out, and at least one if any tour can be found.</summary>
    private bool FixSome(Remainder remainder, Turn turn)
    {
        // As the first class runs out, its trucks lean towards leaving amounts that the other class can carry alone.
        var urgency = remainder.Classes == PayloadClass.Both ? Urgency * model.Scale / Math.Max(1, turn.Wanted - 1) : 0;
        var (outlook, before) = (Outlook.Urging(remainder.Classes, turn.Class, urgency), remainder.Tours.Count);
        sampler.Refresh();
        var share = deadline.HasPassed ? HurriedSharePerRound : SharePerRound;
        for (var count = Math.Max(1, (int)Math.Min(share * turn.AllOut, turn.Wanted / 3)); count > 0; count--)
        {
            if (turn.TakeFleet(remainder, random) is { } fleet)
            {
                Fix(remainder, sampler.Draw(remainder, fleet, outlook, Draws));
            }
        }

        if (remainder.Tours.Count == before)
        {
            Fix(remainder, BestTour(remainder, turn.Fleets, outlook, outlook, TourBeam.MostWidth / 2).Tour);
        }

        return remainder.Tours.Count > before;
    }

    /// <summary>Sends out any truck still at a depot that can serve unmet demand.</summary>
    private void ServeWhatIsLeft(Remainder remainder)
    {
        remainder.Recall();
        remainder.SavesForBackfill = false;
        while (remainder.UnservedKg > 0)
        {
            deadline.Cancellation.ThrowIfCancellationRequested();
            relaxation.Tours.Bound(remainder, relaxation.Prices);
            if (LastTour(remainder, Enumerable.Range(0, model.FleetCount), PayloadClass.None) is not { } tour)
            {
                return;
            }

            Fix(remainder, tour);
        }
    }

    /// <summary>The best tour for the last truck of these fleets, or null if it had better stay at home.</summary>
    private Tour? LastTour(Remainder remainder, IEnumerable<int> fleets, PayloadClass classesAfter)
    {
        var onTheWay = Outlook.Urging(remainder.Classes, remainder.Classes & ~classesAfter, Urgency * model.Scale);
        return BestTour(remainder, fleets, onTheWay, new Outlook(classesAfter), TourBeam.MostWidth) is { Gain: > 0 } found ? found.Tour : null;
    }

    private (Tour? Tour, double Gain) BestTour(Remainder remainder, IEnumerable<int> fleets, Outlook onTheWay, Outlook atTheEnd, int width) =>
        fleets.Where(fleet => remainder.Trucks[fleet] > 0)
            .Select(fleet => beam.Search(remainder, fleet, onTheWay, atTheEnd, width))
            .DefaultIfEmpty()
            .MaxBy(found => found.Gain);

    /// <summary>The kilograms that whole loads of these classes could not serve, after this tour.</summary>
    private long Stranded(Remainder remainder, Tour? tour, PayloadClass classes)
    {
        Array.ForEach(tour?.Arcs ?? [], arc => remainder.Carry(model.Links[arc.Leg], 1));
        var stranded = remainder.Quotas.Sum(quota => model.Payloads.ListFillings(quota, classes, fillings));
        Array.ForEach(tour?.Arcs ?? [], arc => remainder.Carry(model.Links[arc.Leg], -1));
        return stranded;
    }

    private void Fix(Remainder remainder, Tour? tour)
    {
        if (tour is not null)
        {
            remainder.Fix(tour);
            relaxation.Flows.Remove(tour);
        }
    }
}
