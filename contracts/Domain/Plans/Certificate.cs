namespace CwPipeline.Domain.Plans;

/// <summary>
/// The proof of a bound on profit or pollution: prices (Lagrange multipliers) on loading bays and tonnage limits. Any prices give a valid
/// bound, so a certificate need not be trusted: <see cref="Checking.BoundChecker"/> computes its bound. A price that is not listed is zero.
/// </summary>
/// <param name="MainPayload">
/// In tonnes. Loads of this size pay <see cref="TonnagePrice.PerMainTonne"/>, and all others <see cref="TonnagePrice.PerOtherTonne"/>.
/// </param>
public sealed record Certificate(double MainPayload, IReadOnlyList<BayPrices> Bays, IReadOnlyList<TonnagePrice> Tonnage)
{
    /// <summary>If set, the bound is the weaker of the two branches' bounds, and this certificate's own prices are not used.</summary>
    public FleetBranch? Branch { get; init; }
}

/// <summary>
/// A branch on how many of a fleet's trucks go out. <paramref name="Fewer"/> covers plans that use up to <paramref name="AtMost"/>, and
/// <paramref name="More"/> covers the rest.
/// </summary>
public sealed record FleetBranch(string Fleet, int AtMost, Certificate Fewer, Certificate More);

/// <summary>A certificate's prices on one site's loading bays.</summary>
/// <param name="ByArrival">What a truck pays to hold a bay in each interval of the shift, from its arrival until its service ends.</param>
public sealed record BayPrices(string Site, IReadOnlyList<double> ByArrival);

/// <summary>
/// A certificate's price per tonne on one demand row. With a null material, it is on a facility's daily intake. With a null site, it is on
/// the stock of a material that facilities send to backfill.
/// </summary>
/// <param name="PerMainTonne">For loads of the size <see cref="Certificate.MainPayload"/>.</param>
/// <param name="PerOtherTonne">For loads of any other size.</param>
public sealed record TonnagePrice(string? Site, string? Material, double PerMainTonne, double PerOtherTonne);
