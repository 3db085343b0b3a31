namespace CwPipeline.Domain.Decisions;

/// <summary>The result of designing or judging one scheme on many days. Each id names a stored document.</summary>
/// <param name="Method">The search method, or <see cref="Given"/>.</param>
/// <param name="Evaluations">How many queries the search put to the carrier, each for every day that it saw.</param>
/// <param name="TradeOff">As <see cref="Design.TradeOff"/>, for the mean of the days that the search saw.</param>
internal sealed record Tariff(string SchemeId, string Method, int Evaluations, IReadOnlyList<TariffDay> Days, IReadOnlyList<Forecast> TradeOff)
{
    /// <summary>The method of a scheme that a person entered.</summary>
    public const string Given = "given";

    /// <inheritdoc cref="Design.MarginalCost"/>
    public double? MarginalCost { get; init; }

    /// <summary>The scheme that the design stayed close to. Null for a given scheme.</summary>
    public string? InForceId { get; init; }
}

/// <summary>One day's plans at the market fee and under a tariff.</summary>
/// <param name="IsHeldOut">Whether it was kept out of the search.</param>
internal sealed record TariffDay(
    string ScenarioId, string RoadsId, bool IsHeldOut, string BaselinePlanId, BoundedPlan Response, IReadOnlyList<PricedCertificate> Frontier,
    RelaxedGain? RelaxedGain);
