using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>Rules on the scheme that a plan is priced under.</summary>
internal static class SchemeRules
{
    public static IEnumerable<string> FeeRange(Evidence day) =>
        from fee in day.Scheme.Fees
        let settings = day.Book.Settings
        where fee.PerTonne < settings.MinFee - Rulebook.Slack || fee.PerTonne > settings.MaxFee + Rulebook.Slack
        select $"the fee of {fee.PerTonne} for {fee.Fleet} with {fee.Material} at {fee.Facility} " +
            $"is outside {settings.MinFee} to {settings.MaxFee}";

    public static IEnumerable<string> BonusRange(Evidence day) =>
        from bonus in day.Scheme.Bonuses
        let most = day.Book.Fleets.GetValueOrDefault(bonus.Fleet)?.Power == Power.Electric ? day.Book.Settings.MaxHaulBonus : 0
        where bonus.PerLoadedKm < 0 || bonus.PerLoadedKm > most
        select $"the bonus of {bonus.PerLoadedKm} for {bonus.Fleet} is outside 0 to {most}";
}
