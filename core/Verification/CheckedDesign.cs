using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Verification;

/// <summary>The paper's measures of the response against the baseline.</summary>
internal sealed record CheckedDesign(
    Design Chosen, CheckedPlan Baseline, CheckedPlan Response, CheckedPlan Dispatch, CheckedPlan HighPoint,
    double PollutionBound, IReadOnlyList<Scheme> TradeOffSchemes)
{
    public double GovernmentSubsidy => Measures.GovernmentSubsidy(Baseline.Figures.Fees, Response.Figures.Fees, Response.Figures.Bonuses);

    public double? ReductionPercent => Measures.ReductionPercent(Baseline.Figures.Pollution, Response.Figures.Pollution);

    public double? GapPercent => Measures.GapPercent(Response.Figures.Pollution, PollutionBound);

    public double? EffectiveSubsidyPercent => Measures.EffectiveSubsidyPercent(GovernmentSubsidy, Baseline.Figures.Profit, Response.Figures.Profit);

    /// <summary>What the choice of orders saves, on top of the scheme.</summary>
    public double? GreenGainPercent => Measures.ReductionPercent(Response.Figures.Pollution, Dispatch.Figures.Pollution);

    /// <summary>What the carrier would gain by leaving the orders for the response.</summary>
    public double CarrierGain => Math.Max(0, Response.Figures.Profit - Dispatch.Figures.Profit);

    /// <summary>Proven: the most that it could gain by leaving them for any plan.</summary>
    public double? CarrierGainBound => Dispatch.ProfitBound - Dispatch.Figures.Profit;
}
