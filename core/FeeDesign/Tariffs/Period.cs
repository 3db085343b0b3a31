using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.FeeDesign.Tariffs;

internal static class Period
{
    /// <summary>The first day with the demand of them all, so that it knows every material that a tariff must price.</summary>
    public static Scenario Merge(IReadOnlyList<Scenario> days) => days[0] with
    {
        Demand = [.. days.SelectMany(day => day.Demand).DistinctBy(row => (row.Site, row.Material))],
        Settings = days[0].Settings with
        {
            MarketFees = days.SelectMany(day => day.Settings.MarketFees).DistinctBy(fee => fee.Key).ToDictionary(),
        },
    };
}
