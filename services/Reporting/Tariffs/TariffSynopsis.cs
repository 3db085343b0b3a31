using CwPipeline.Domain.Decisions;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>A tariff in a few sentences, for the terminal and the top of its report.</summary>
internal static class TariffSynopsis
{
    public static IEnumerable<string> Sentences(TariffSheet sheet) =>
    [
        .. Effect(sheet),
        .. sheet.Mean.Value.Sentences(),
        $"Profit changes by {string.Join(", ", sheet.Carriers.Select(Change))}.",
        .. sheet.Breaches,
        .. sheet.Days.Count(day => day.UnservedTonnes > 0) is > 0 and var unmet
            ? [$"Demand is not met on {Days(unmet)}, which days.csv shows. cw plan --date says where and why."]
            : Array.Empty<string>(),
        .. sheet.Notes.Take(10),
    ];

    private static IEnumerable<string> Effect(TariffSheet sheet)
    {
        var (mean, cost, isGiven) = (sheet.Mean, sheet.PeriodCost, sheet.Method == Tariff.Given);
        if (!isGiven && sheet.Rates.All(row => row.Rate == row.AtMarket))
        {
            yield return $"Over {Days(mean.Days)}, no scheme within the limits was shown to be worth its cost and to cut the mean day's pollution " +
                $"of {mean.Baseline.Pollution:N0} by more than 1%, so the tariff is the market fee.";
            yield break;
        }

        yield return $"Over {Days(mean.Days)}, the {(isGiven ? "given scheme" : "tariff")} {Verb(mean)} the mean day's pollution by " +
            $"{Math.Abs(mean.ReductionPercent):0.0}%, from {mean.Baseline.Pollution:N0} to {mean.Response.Pollution:N0}, " +
            $"for a subsidy of {mean.Response.Subsidy:N0} a day.";
        if (!isGiven)
        {
            yield return sheet.HeldOut is { } heldOut
                ? $"On the {Days(heldOut.Days)} kept out of the search, it {Verb(heldOut)} pollution by {Math.Abs(heldOut.ReductionPercent):0.0}% " +
                    $"for {heldOut.Response.Subsidy:N0} a day. That is the forecast to go by."
                : "There are too few dates to keep any out of the search, so other days may do less well.";
        }

        if (cost.Least is not null)
        {
            yield return $"A day's subsidy runs from {sheet.DailySubsidy.Least:N0} to {sheet.DailySubsidy.Most:N0}. A period of {Days(cost.Days)} " +
                $"like these is likely to cost {cost.Likely:N0}, within {cost.Least:N0} to {cost.Most:N0}.";
        }
    }

    private static string Verb(MeanDay mean) => mean.ReductionPercent < 0 ? "raises" : "lowers";

    private static string Days(int count) => count == 1 ? "1 day" : $"{count:N0} days";

    private static string Change(CarrierRow row) =>
        (row.ChangePercent is { } percent ? $"{percent:+0.00;-0.00;0}%" : $"{row.UnderScheme - row.AtMarketFee:+#,0;-#,0;0}") +
        (row.Carrier is "" ? "" : $" for {row.Carrier}");
}
