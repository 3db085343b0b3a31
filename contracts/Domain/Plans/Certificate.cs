namespace CwPipeline.Domain.Plans;

/// <summary>
/// The prices behind a bound. Any prices prove some bound, so a certificate need not be trusted, only added up.
/// What it does not list costs nothing.
/// </summary>
/// <param name="MainPayload">In tonnes. Loads of this size pay one price a tonne, and all other loads another.</param>
public sealed record Certificate(double MainPayload, IReadOnlyList<BayPrices> Bays, IReadOnlyList<TonnagePrice> Tonnage)
{
    /// <summary>If set, it stands in for the prices.</summary>
    public FleetBranch? Branch { get; init; }
}

/// <summary>A plan sends out at most so many of a fleet's trucks, or else more. Each case has a certificate of its own.</summary>
public sealed record FleetBranch(string Fleet, int AtMost, Certificate Fewer, Certificate More);

/// <param name="ByArrival">What a truck pays to arrive in each interval of the shift.</param>
public sealed record BayPrices(string Site, IReadOnlyList<double> ByArrival);

/// <summary>A price on a demand row; without a material, on a facility's intake; without a site, on a material's stock.</summary>
public sealed record TonnagePrice(string? Site, string? Material, double PerMainTonne, double PerOtherTonne);
