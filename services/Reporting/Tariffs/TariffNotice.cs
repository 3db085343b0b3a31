using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>Writes the notice that publishes a tariff: a printed page in Chinese, and the same in English.</summary>
internal static class TariffNotice
{
    /// <param name="reference">The tariff's run, by which an auditor can find it.</param>
    public static NamedFile Write(Scheme scheme, Scenario city, NoticeDates dates, Guid reference)
    {
        var (rates, page) = (RateTable.Of(scheme, Scheme.Market, city), new HtmlPage($"{Title(Localizer.For("zh"))} · {Title(Localizer.English)}"));
        page.Sheets([Localizer.For("zh"), Localizer.English], Title, words =>
        {
            AddDates(page, dates, words);
            page.Paragraph(words.Translate("Below zero, the facility pays the carrier."));
            page.Paragraph(words.Translate("Whatever is not listed pays the market fee, and has no bonus or charge."));
            AddRates(page, rates, words, new Units(words, city.Settings.Currency));
            page.Paragraph(words.Translate("Reference: {0}", reference));
        });
        return page.ToFile("notice.html");
    }

    private static string Title(Localizer words) => words.Translate("Notice of construction waste fees");

    private static void AddDates(HtmlPage page, NoticeDates dates, Localizer words)
    {
        var first = $"{dates.InForceFrom:O}";
        page.Notice((dates.ReplacedBy, dates.ReplacedBy?.LastDateOf(dates.InForceFrom)) switch
        {
            (null, _) => words.Translate("In force from {0}, until another tariff replaces it.", first),
            (_, null) => words.Translate("Superseded before its first day, {0}. It never came into force.", first),
            (_, { } last) when dates.IsSuperseded => words.Translate("Superseded. It was in force from {0} to {1}.", first, $"{last:O}"),
            (_, { } last) => words.Translate("In force from {0} to {1}.", first, $"{last:O}"),
        });
        if (dates.ReplacedBy is { } next)
        {
            page.Paragraph(next.IsTariff
                ? words.Translate("Replaced from {0} by the tariff with the reference {1}.", $"{next.From:O}", next.RunId)
                : words.Translate("Replaced from {0} by a nightly scheme.", $"{next.From:O}"));
        }

        page.Paragraph(words.Translate("Issued on {0}.", $"{dates.Issued:O}"));
    }

    private static void AddRates(HtmlPage page, List<RateRow> rates, Localizer words, Units units)
    {
        foreach (var same in rates.GroupBy(row => row.Kind))
        {
            var isFee = same.Key == RateKind.Fee;
            var title = isFee ? "Fees per tonne" : same.Key == RateKind.Bonus ? "Bonus per loaded km" : "Charge per km, loaded or empty";
            page.Table([.. same],
            [
                new("Facility", row => $"{row.Facility} {row.FacilityName}", isFee), new("Fleet", row => string.Join(", ", row.Fleets)),
                new("Material", row => string.Join(", ", row.Materials.Select(words.Material)), isFee),
                new(units.MoneyTitle("Market fee"), row => row.AtMarket, isFee),
                new(units.MoneyTitle(title), row => row.Rate),
            ], words);
        }
    }
}
