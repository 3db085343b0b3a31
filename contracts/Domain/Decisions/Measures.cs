namespace CwPipeline.Domain.Decisions;

/// <summary>
/// Measures of how well a scheme works, from section 4.2 of the paper (arXiv 2504.10955). The baseline is the plan at the market fee. A
/// percentage is null if its denominator is zero.
/// </summary>
public static class Measures
{
    private const double Epsilon = 1e-6;

    /// <summary>Equation 20: the fees that the government no longer collects, plus the bonuses that it pays net of charges.</summary>
    public static double GovernmentSubsidy(double baselineFees, double fees, double bonuses) => baselineFees - fees + bonuses;

    /// <summary>Equation 32: how far pollution is below the baseline's.</summary>
    public static double? ReductionPercent(double baselinePollution, double pollution) =>
        Percent(baselinePollution - pollution, baselinePollution);

    /// <summary>Equation 34: how far pollution is above the least possible, which is that of the high-point problem.</summary>
    public static double? GapPercent(double pollution, double highPointPollution) =>
        Percent(pollution - highPointPollution, highPointPollution);

    /// <summary>Equations 35 and 36: the share of the subsidy that does not just become the carrier's profit.</summary>
    public static double? EffectiveSubsidyPercent(double governmentSubsidy, double baselineProfit, double profit) =>
        Percent(Math.Abs(governmentSubsidy) - Math.Abs(profit - baselineProfit), Math.Abs(governmentSubsidy));

    private static double? Percent(double part, double whole) => Math.Abs(whole) < Epsilon ? null : 100 * part / whole;
}
