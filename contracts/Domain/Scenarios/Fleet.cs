namespace CwPipeline.Domain.Scenarios;

/// <summary>What powers a fleet's trucks. Only diesel trucks burn fuel, and only electric ones can get a haul bonus.</summary>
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
    /// <summary>Paid on every kilometre, besides <see cref="DrivingCostPerHour"/>.</summary>
    public double CostPerKm { get; init; }

    /// <summary>The materials that its trucks can carry. Empty means all.</summary>
    public IReadOnlyList<string> Carries { get => field ?? []; init; }

    /// <summary>The firm that owns it, if several share the day's work.</summary>
    public string? Carrier { get; init; }

    /// <summary>The capacity of one truck's battery. Null means that range is no limit.</summary>
    public double? BatteryKwh { get; init; }

    public double KwhPerKmEmpty { get; init; }

    public double KwhPerKmLoaded { get; init; }

    /// <summary>A truck's name, such as <c>diesel-07</c>. The number is padded with zeros to suit the fleet's size, so that names sort.</summary>
    public static string TruckName(string fleet, int trucks, int number) => $"{fleet}-{$"{number}".PadLeft($"{trucks}".Length, '0')}";
}
