using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Verification;

/// <summary>A fee design with its plans verified, and the paper's measures of the scheme's effect.</summary>
/// <param name="Baseline">The most profitable plan found at the market fee.</param>
/// <param name="Response">The most profitable plan found under the scheme.</param>
/// <param name="Dispatch">The orders that go out: a clean, near-optimal plan under the scheme.</param>
/// <param name="HighPoint">The cleanest plan found, whatever its profit.</param>
/// <param name="Proof">How the scheme compares with the best that any could do.</param>
internal sealed record CheckedDesign(
    Design Chosen, CheckedPlan Baseline, CheckedPlan Response, CheckedPlan Dispatch, CheckedPlan HighPoint,
    double PollutionBound, IReadOnlyList<Scheme> TradeOffSchemes, SchemeProof Proof)
{
    public double GovernmentSubsidy =>
        Measures.GovernmentSubsidy(Baseline.Figures.Fees, Response.Figures.Fees, Response.Figures.Bonuses - Response.Figures.Charges);

    public double? ReductionPercent => Measures.ReductionPercent(Baseline.Figures.Pollution, Response.Figures.Pollution);

    public double? GapPercent => Measures.GapPercent(Response.Figures.Pollution, PollutionBound);

    public double? EffectiveSubsidyPercent => Measures.EffectiveSubsidyPercent(GovernmentSubsidy, Baseline.Figures.Profit, Response.Figures.Profit);

    /// <summary>The pollution that green dispatch saves, on top of the scheme.</summary>
    public double? GreenGainPercent => Measures.ReductionPercent(Response.Figures.Pollution, Dispatch.Figures.Pollution);

    /// <summary>The extra profit that the carrier would make by driving the response instead of the orders.</summary>
    public double CarrierGain => Math.Max(0, Response.Figures.Profit - Dispatch.Figures.Profit);

    /// <summary>A proven upper bound on the extra profit from driving any other plan instead of the orders.</summary>
    public double? CarrierGainBound => Dispatch.ProfitBound - Dispatch.Figures.Profit;
}
