using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>Rules on the scheme that a plan is priced under.</summary>
internal static class SchemeRules
{
    public static IEnumerable<string> FeeRange(ResolvedDay day) =>
        from fee in day.Scheme.Fees
        let facility = day.Facts.Sites.GetValueOrDefault(fee.Facility)
        let range = day.Facts.Settings.FeeRangeAt(facility)
        where fee.PerTonne != day.Facts.Settings.MarketFeeAt(facility, fee.Material)
        where fee.PerTonne < range.Least - ScenarioFacts.Tolerance || fee.PerTonne > range.Most + ScenarioFacts.Tolerance
        select $"the fee of {fee.PerTonne} for {fee.Fleet} with {fee.Material} at {fee.Facility} is outside {range.Least} to {range.Most}";

    public static IEnumerable<string> BonusRange(ResolvedDay day) =>
        from bonus in day.Scheme.Bonuses
        let most = day.Facts.Fleets.GetValueOrDefault(bonus.Fleet)?.Power == Power.Electric ? day.Facts.Settings.MaxHaulBonus : 0
        where bonus.PerLoadedKm < 0 || bonus.PerLoadedKm > most
        select $"the bonus of {bonus.PerLoadedKm} for {bonus.Fleet} is outside 0 to {most}";

    public static IEnumerable<string> ChargeRange(ResolvedDay day) =>
        from charge in day.Scheme.Charges
        let most = day.Facts.Fleets.GetValueOrDefault(charge.Fleet)?.Power == Power.Diesel ? day.Facts.Settings.MaxDieselCharge : 0
        where charge.PerKm < 0 || charge.PerKm > most
        select $"the charge of {charge.PerKm} for {charge.Fleet} is outside 0 to {most}";
}
