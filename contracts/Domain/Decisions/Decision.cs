namespace CwPipeline.Domain.Decisions;

/// <summary>The result of a run: a scheme and the orders planned under it. Each id names a stored document.</summary>
/// <param name="Dispatch">The plan that the trucks are to follow.</param>
/// <param name="Design">Null if the scheme was given and not designed.</param>
public sealed record Decision(string ScenarioId, string RoadsId, string NetworkId, string SchemeId, BoundedPlan Dispatch, Design? Design)
{
    /// <summary>Why fee design was abandoned and the scheme already in force was used instead. Null if that did not happen.</summary>
    public string? FallbackReason { get; init; }

    /// <summary>
    /// If a newly designed scheme needs approval, the id of the decision that proposes it. This decision then uses the scheme in force.
    /// </summary>
    public string? ProposalId { get; init; }

    /// <summary>Set on a night whose fees come from a weekly or monthly tariff, or were fixed when its shift began.</summary>
    public TariffEffect? TariffEffect { get; init; }
}

/// <summary>The plans that show what a tariff does on one day.</summary>
/// <param name="Baseline">The most profitable plan found at the market fee.</param>
/// <param name="Response">The most profitable plan found under the tariff.</param>
public sealed record TariffEffect(BoundedPlan Baseline, BoundedPlan Response);

/// <summary>A stored plan, with the evidence of how close to optimal it is.</summary>
/// <param name="CertificateId">The certificate that bounds the profit of any plan under the same scheme. Null for a replan.</param>
public sealed record BoundedPlan(string PlanId, string? CertificateId)
{
    /// <summary>The result of an exact engine on the same problem, if one was run.</summary>
    public EngineVerdict? Engine { get; init; }
}

/// <summary>What an exact engine (a general integer-programming solver, such as HiGHS) reported.</summary>
/// <param name="Bound">
/// The bound on the objective that it proved, to its own tolerances and without a certificate. Null if it stopped before it had one.
/// </param>
public sealed record EngineVerdict(string Name, double? Bound, bool IsOptimal);

/// <summary>The record of a fee design: how the search went, and the plans that the chosen scheme is compared with.</summary>
/// <param name="Method">The name of the search method.</param>
/// <param name="Evaluations">How many solutions of the carrier's problem the search used, relaxed or in whole trucks.</param>
/// <param name="Baseline">The most profitable plan found at the market fee.</param>
/// <param name="Response">The most profitable plan found under the scheme.</param>
/// <param name="HighPointPlanId">The least polluting plan found, regardless of profit: the high-point problem of bilevel optimisation.</param>
/// <param name="PollutionCertificateId">The certificate of a lower bound on any plan's pollution.</param>
/// <param name="PollutionRange">The pollution of the plans found within 0.1% of the best profit under the scheme.</param>
/// <param name="TradeOff">The Pareto front, by rising subsidy: each scheme tried that pollutes less than every cheaper one.</param>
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
    IReadOnlyList<Forecast> Considered)
{
    /// <summary>The same range as <see cref="PollutionRange"/>, at the market fee. Null in a decision of release 0.1.0.</summary>
    public PollutionRange? BaselinePollutionRange { get; init; }

    /// <summary>The subsidy that the last unit of the cut costs, as forecast. Null if nothing is cut.</summary>
    public double? MarginalCost { get; init; }

    /// <summary>Null without <c>pollutionValue</c>, or with too few trucks for the relaxation to forecast.</summary>
    public RelaxedGain? RelaxedGain { get; init; }

    /// <summary>The certificates that limit what any scheme could do. Empty in a decision of release 0.1.0.</summary>
    public IReadOnlyList<PricedCertificate> Frontier { get => field ?? []; init; }
}

/// <summary>
/// A scheme's gain at <c>pollutionValue</c>, and the best possible, both on the relaxation. They are estimates, but are free of the rounding
/// to whole trucks that a proof must allow for.
/// </summary>
public sealed record RelaxedGain(double Gain, double Best);

/// <summary>The certificate of an upper bound on profit at the market fee less <paramref name="Price"/> × pollution.</summary>
public sealed record PricedCertificate(double Price, string CertificateId);

/// <summary>The subsidy, in the scenario's currency, and the pollution that the fee search estimated for one scheme.</summary>
public sealed record Forecast(double Subsidy, double Pollution, string SchemeId);

/// <summary>The lowest and the highest pollution among a set of plans.</summary>
public sealed record PollutionRange(double Least, double Most);
