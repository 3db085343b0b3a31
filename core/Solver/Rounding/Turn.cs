using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// The fleets from which a dive fixes its next tours: those of the payload class that uses fewer trucks in the relaxation.
/// The larger class is rounded last, so that it can absorb the rounding error of the smaller.
/// </summary>
internal sealed class Turn
{
    private readonly double[] trucksOut;

    private Turn(PayloadClass payloadClass, int[] fleets, double[] trucksOut)
    {
        (Class, Fleets, this.trucksOut) = (payloadClass, fleets, trucksOut);
        (Wanted, AllOut) = (fleets.Sum(fleet => trucksOut[fleet]), trucksOut.Sum());
    }

    public PayloadClass Class { get; }

    public int[] Fleets { get; }

    /// <summary>The fractional number of trucks of this class that the relaxation uses.</summary>
    public double Wanted { get; }

    /// <summary>The same for all classes together.</summary>
    public double AllOut { get; }

    public static Turn Next(CarrierModel model, RelaxedCarrier relaxation, Remainder plan)
    {
        var trucksOut = plan.Trucks.Select((trucks, fleet) => Math.Min(trucks, relaxation.TrucksOut(fleet))).ToArray();
        var fleets = Enumerable.Range(0, model.FleetCount)
            .Where(fleet => plan.Trucks[fleet] > 0)
            .GroupBy(model.ClassOf)
            .MinBy(sameClass => sameClass.Sum(fleet => trucksOut[fleet]))!;
        return new Turn(fleets.Key, [.. fleets], trucksOut);
    }

    /// <summary>Picks a fleet with a truck left, at random but favouring those that the relaxation uses most, and counts one truck off it.</summary>
    public int? TakeFleet(Remainder plan, Random random)
    {
        var choice = Fleets.Where(fleet => plan.Trucks[fleet] > 0).Cast<int?>()
            .MaxBy(fleet => trucksOut[fleet!.Value] * (0.5 + random.NextDouble()));
        if (choice is { } taken)
        {
            trucksOut[taken]--;
        }

        return choice;
    }
}
