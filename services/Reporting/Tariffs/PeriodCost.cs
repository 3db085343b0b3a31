using static CwPipeline.Reporting.Views.Rounding;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>The likely subsidy of a period whose days are like those that were given, and independent of each other.</summary>
/// <param name="Least">With <paramref name="Most"/>, two standard errors either way. Null if one day gives no spread.</param>
internal sealed record PeriodCost(int Days, double Likely, double? Least, double? Most)
{
    public static PeriodCost Of(SubsidySpread daily, int daysSeen, int days)
    {
        // The coming days scatter about their mean, and that mean is itself only estimated.
        var reach = 2 * daily.StandardDeviation * Math.Sqrt(days + (double)days * days / daysSeen);
        return new PeriodCost(days, Cents(days * daily.Mean), Cents(days * daily.Mean - reach), Cents(days * daily.Mean + reach));
    }
}

/// <param name="StandardDeviation">Null for one day.</param>
internal sealed record SubsidySpread(double Mean, double Least, double Most, double? StandardDeviation)
{
    public static SubsidySpread Of(IReadOnlyList<double> days)
    {
        var mean = days.Average();
        return new SubsidySpread(
            Cents(mean), Cents(days.Min()), Cents(days.Max()),
            days.Count < 2 ? null : Cents(Math.Sqrt(days.Sum(day => (day - mean) * (day - mean)) / (days.Count - 1))));
    }
}
