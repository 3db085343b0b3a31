namespace CwPipeline.Domain.Scenarios;

public enum Power
{
    Diesel,
    Electric,
}

/// <summary>Identical trucks that share a depot. Weights are in tonnes.</summary>
/// <param name="FixedCost">Paid for each truck that leaves the depot.</param>
public sealed record Fleet(
    string Id, Power Power, int Trucks, double Payload, double EmptyWeight, double FixedCost, double DrivingCostPerHour, string Depot);
