namespace CwPipeline.Domain.Scenarios;

public enum Power
{
    Diesel,
    Electric,
}

/// <summary>Identical trucks that share a depot. Weights are in tonnes.</summary>
/// <param name="FixedCost">Paid for each truck that leaves the depot.</param>
public sealed record Fleet(
    string Id, Power Power, int Trucks, double Payload, double EmptyWeight, double FixedCost, double DrivingCostPerHour, string Depot)
{
    /// <summary>Numbers are padded to the fleet's size, so that names sort.</summary>
    public static string TruckName(string fleet, int trucks, int number) => $"{fleet}-{$"{number}".PadLeft($"{trucks}".Length, '0')}";
}
