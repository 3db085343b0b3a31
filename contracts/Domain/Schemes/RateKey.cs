using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Schemes;

internal enum RateKind
{
    Fee,
    Bonus,
    Charge,
}

/// <summary>Names one figure of a scheme: a fee, or a fleet's bonus or charge.</summary>
/// <param name="Facility">Null unless it is a fee, like the material.</param>
internal readonly record struct RateKey(RateKind Kind, string Fleet, string? Facility = null, string? Material = null)
{
    /// <summary>The figure that applies if a scheme does not list it.</summary>
    public double AtMarket(Scenario city) => Kind == RateKind.Fee ? city.MarketFeeAt(Facility!, Material!) : 0;
}
