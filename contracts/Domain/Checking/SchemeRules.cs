using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>Rules on the scheme that a plan is priced under.</summary>
internal static class SchemeRules
{
    public static IEnumerable<string> FeeRange(ResolvedDay day) =>
        from fee in day.Scheme.Fees
        let settings = day.Facts.Settings
        where fee.PerTonne != settings.MarketFeeOf(fee.Material)
        where fee.PerTonne < settings.MinFee - ScenarioFacts.Tolerance || fee.PerTonne > settings.MaxFee + ScenarioFacts.Tolerance
        select $"the fee of {fee.PerTonne} for {fee.Fleet} with {fee.Material} at {fee.Facility} " +
            $"is outside {settings.MinFee} to {settings.MaxFee}";

    public static IEnumerable<string> BonusRange(ResolvedDay day) =>
        from bonus in day.Scheme.Bonuses
        let most = day.Facts.Fleets.GetValueOrDefault(bonus.Fleet)?.Power == Power.Electric ? day.Facts.Settings.MaxHaulBonus : 0
        where bonus.PerLoadedKm < 0 || bonus.PerLoadedKm > most
        select $"the bonus of {bonus.PerLoadedKm} for {bonus.Fleet} is outside 0 to {most}";
}
