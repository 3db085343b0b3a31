using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// The fleets from which a dive fixes its next tours: those of the payload class that uses fewer trucks in the relaxation.
/// The larger class is rounded last, so that it can absorb the rounding error of the smaller.
/// </summary>
internal sealed class FleetSelection
{
    private readonly double[] trucksOut;

    private FleetSelection(PayloadClass payloadClass, int[] fleets, double[] trucksOut)
    {
        (Class, Fleets, this.trucksOut) = (payloadClass, fleets, trucksOut);
        (ClassTrucks, TotalTrucks) = (fleets.Sum(fleet => trucksOut[fleet]), trucksOut.Sum());
    }

    public PayloadClass Class { get; }

    public int[] Fleets { get; }

    /// <summary>The fractional number of trucks of this class that the relaxation uses.</summary>
    public double ClassTrucks { get; }

    /// <summary>The same for all classes together.</summary>
    public double TotalTrucks { get; }

    public static FleetSelection Next(CarrierModel model, LpRelaxation relaxation, PartialPlan plan)
    {
        var trucksOut = plan.MaxTrucks.Select((trucks, fleet) => Math.Min(trucks, relaxation.TrucksOut(fleet))).ToArray();
        var fleets = Enumerable.Range(0, model.FleetCount)
            .Where(fleet => plan.MaxTrucks[fleet] > 0)
            .GroupBy(model.ClassOf)
            .MinBy(sameClass => sameClass.Sum(fleet => trucksOut[fleet]))!;
        return new FleetSelection(fleets.Key, [.. fleets], trucksOut);
    }

    /// <summary>Picks a fleet with a truck left, at random but favouring those that the relaxation uses most, and counts one truck off it.</summary>
    public int? TakeFleet(PartialPlan plan, Random random)
    {
        var choice = Fleets.Where(fleet => plan.MaxTrucks[fleet] > 0).Cast<int?>()
            .MaxBy(fleet => trucksOut[fleet!.Value] * (0.5 + random.NextDouble()));
        if (choice is { } taken)
        {
            trucksOut[taken]--;
        }

        return choice;
    }
}
