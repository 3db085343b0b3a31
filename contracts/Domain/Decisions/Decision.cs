namespace CwPipeline.Domain.Decisions;

/// <summary>What a run decided, by the ids of stored documents.</summary>
/// <param name="Design">Null if the scheme was given and not designed.</param>
public sealed record Decision(string ScenarioId, string RoadsId, string NetworkId, string SchemeId, BoundedPlan Dispatch, Design? Design)
{
    /// <summary>Why fee design was given up for the scheme in force, if it was.</summary>
    public string? FallbackReason { get; init; }

    /// <summary>The decision that fee design came to, if it needs approval. This one then follows the scheme in force.</summary>
    public string? ProposalId { get; init; }
}

/// <param name="CertificateId">The prices that prove how much any plan could earn under the same scheme. A replan has none.</param>
public sealed record BoundedPlan(string PlanId, string? CertificateId)
{
    /// <summary>What an exact engine said of the same problem, if one was asked.</summary>
    public EngineVerdict? Engine { get; init; }
}

/// <param name="Bound">What its search proved, to its own tolerances. It comes with no certificate. Null if it had got no bound yet.</param>
public sealed record EngineVerdict(string Name, double? Bound, bool IsOptimal);

/// <param name="Evaluations">The relaxed or whole-truck answers that the search used.</param>
/// <param name="Baseline">The most profitable plan found at the market fee.</param>
/// <param name="Response">The most profitable plan found under the scheme.</param>
/// <param name="HighPointPlanId">The cleanest plan found, whatever it costs.</param>
/// <param name="PollutionCertificateId">The prices that prove how little any plan could pollute.</param>
/// <param name="PollutionRange">Among plans within 0.1% of the best profit under the scheme.</param>
/// <param name="TradeOff">By rising subsidy, each scheme tried that pollutes less than every cheaper one.</param>
/// <param name="Considered">Every scheme that the search tried, in order, and then those that were planned with whole trucks.</param>
public sealed record Design(
    string Method,
    int Evaluations,
    BoundedPlan Baseline,
    BoundedPlan Response,
    string HighPointPlanId,
    string PollutionCertificateId,
    PollutionRange PollutionRange,
    IReadOnlyList<Forecast> TradeOff,
    IReadOnlyList<Forecast> Considered);

/// <summary>What the search expects of one scheme.</summary>
public sealed record Forecast(double Subsidy, double Pollution, string SchemeId);

public sealed record PollutionRange(double Least, double Most);
