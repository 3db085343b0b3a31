using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>
/// The fleets whose trucks are fixed next: those of the payload class with fewer trucks out in the relaxation.
/// The larger class is then left to absorb their rounding.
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

    /// <summary>Trucks of this class that the relaxation has out.</summary>
    public double Wanted { get; }

    /// <summary>Trucks of any class that the relaxation has out.</summary>
    public double AllOut { get; }

    public static Turn Next(CarrierModel model, RelaxedCarrier relaxation, Remainder remainder)
    {
        var trucksOut = remainder.Trucks.Select((trucks, fleet) => Math.Min(trucks, relaxation.TrucksOut(fleet))).ToArray();
        var fleets = Enumerable.Range(0, model.FleetCount)
            .Where(fleet => remainder.Trucks[fleet] > 0)
            .GroupBy(model.ClassOf)
            .MinBy(sameClass => sameClass.Sum(fleet => trucksOut[fleet]))!;
        return new Turn(fleets.Key, [.. fleets], trucksOut);
    }

    /// <summary>A fleet with a truck to spare, with odds that favour those with the most still out.</summary>
    public int? TakeFleet(Remainder remainder, Random random)
    {
        var choice = Fleets.Where(fleet => remainder.Trucks[fleet] > 0).Cast<int?>()
            .MaxBy(fleet => trucksOut[fleet!.Value] * (0.5 + random.NextDouble()));
        if (choice is { } taken)
        {
            trucksOut[taken]--;
        }

        return choice;
    }
}
