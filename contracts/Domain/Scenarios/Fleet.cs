namespace CwPipeline.Domain.Scenarios;

/// <summary>What powers a fleet's trucks. Only diesel trucks pollute as they drive, and only electric ones can get a haul bonus.</summary>
public enum Power
{
    Diesel,
    Electric,
}

/// <summary>Identical trucks that share a depot. Weights are in tonnes, and costs in the scenario's currency.</summary>
/// <param name="FixedCost">Paid for each truck that leaves the depot.</param>
/// <param name="Depot">The id of the site where they start and end the day.</param>
public sealed record Fleet(
    string Id, Power Power, int Trucks, double Payload, double EmptyWeight, double FixedCost, double DrivingCostPerHour, string Depot)
{
    /// <summary>A truck's name, such as <c>diesel-07</c>. The number is padded with zeros to suit the fleet's size, so that names sort.</summary>
    public static string TruckName(string fleet, int trucks, int number) => $"{fleet}-{$"{number}".PadLeft($"{trucks}".Length, '0')}";
}
