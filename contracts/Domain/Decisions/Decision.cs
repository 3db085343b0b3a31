namespace CwPipeline.Domain.Decisions;

/// <summary>What a run decided, by the ids of stored documents.</summary>
/// <param name="Design">Null if the scheme was given and not designed.</param>
public sealed record Decision(string ScenarioId, string RoadsId, string NetworkId, string SchemeId, BoundedPlan Dispatch, Design? Design);

/// <param name="ProfitBound">Proven: no plan that serves as much earns more under the same scheme.</param>
public sealed record BoundedPlan(string PlanId, double ProfitBound);

/// <param name="Evaluations">The relaxed or whole-truck answers that the search used.</param>
/// <param name="Baseline">The most profitable plan found at the market fee.</param>
/// <param name="Response">The most profitable plan found under the scheme.</param>
/// <param name="HighPointPlanId">The cleanest plan found, whatever it costs.</param>
/// <param name="PollutionBound">Proven by the high-point problem: no plan pollutes less.</param>
/// <param name="PollutionRange">Among plans within 0.1% of the best profit under the scheme.</param>
/// <param name="TradeOff">By rising subsidy, each scheme tried that pollutes less than every cheaper one.</param>
public sealed record Design(
    string Method,
    int Evaluations,
    BoundedPlan Baseline,
    BoundedPlan Response,
    string HighPointPlanId,
    double PollutionBound,
    PollutionRange PollutionRange,
    IReadOnlyList<TradeOffPoint> TradeOff);

/// <summary>The search's forecast for one scheme.</summary>
public sealed record TradeOffPoint(double Subsidy, double Pollution, string SchemeId);

public sealed record PollutionRange(double Least, double Most);
