namespace CwPipeline.Domain.Decisions;

/// <summary>The paper's measures of a scheme (section 4.2). Each percentage is null where its denominator is empty.</summary>
public static class Measures
{
    private const double Nothing = 1e-6;

    /// <summary>Equation 20: the fees that the government no longer collects, plus the bonuses that it pays.</summary>
    public static double GovernmentSubsidy(double baselineFees, double fees, double bonuses) => baselineFees - fees + bonuses;

    /// <summary>Equation 32.</summary>
    public static double? ReductionPercent(double baselinePollution, double pollution) =>
        Percent(baselinePollution - pollution, baselinePollution);

    /// <summary>Equation 34.</summary>
    public static double? GapPercent(double pollution, double highPointPollution) =>
        Percent(pollution - highPointPollution, highPointPollution);

    /// <summary>Equations 35 and 36: the share of the subsidy that does not just become the carrier's profit.</summary>
    public static double? EffectiveSubsidyPercent(double governmentSubsidy, double baselineProfit, double profit) =>
        Percent(Math.Abs(governmentSubsidy) - Math.Abs(profit - baselineProfit), Math.Abs(governmentSubsidy));

    private static double? Percent(double part, double whole) => Math.Abs(whole) < Nothing ? null : 100 * part / whole;
}
