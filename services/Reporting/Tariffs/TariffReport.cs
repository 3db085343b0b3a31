using CwPipeline.Domain;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>Writes a tariff's <c>report.html</c>.</summary>
internal sealed class TariffReport(TariffSheet sheet, HtmlPage page, Localizer words, Units units)
{
    private const int Bins = 6;

    public static NamedFile Write(TariffSheet sheet, Localizer words, string? currency)
    {
        var title = words.Translate("Tariff for days like {0} to {1}", $"{sheet.Days[0].Date:O}", $"{sheet.Days[^1].Date:O}");
        var page = new HtmlPage(title, words.Language);
        var report = new TariffReport(sheet, page, words, new Units(words, currency));
        report.AddSummary();
        report.AddRates();
        report.AddMeans();
        report.AddCarriers();
        report.AddDays();
        return page.ToFile("report.html");
    }

    private void AddSummary()
    {
        page.Tiles(
            (words.Translate("Change in pollution"), $"{-sheet.Mean.ReductionPercent:+0.0;-0.0;0}%"),
            (units.MoneyTitle("Subsidy a day"), $"{sheet.Mean.Response.Subsidy:N0}"),
            (units.MoneyTitle("Likely cost of {0} days", $"{sheet.PeriodCost.Days:N0}"), $"{sheet.PeriodCost.Likely:N0}"),
            (units.MoneyTitle("Cost of a unit cut"), sheet.Mean.Value.CostPerUnit is { } cost ? $"{cost:N2}" : "–"));
        foreach (var sentence in TariffSynopsis.Sentences(sheet))
        {
            (sheet.Breaches.Contains(sentence) ? page.Notice : (Action<string>)page.Paragraph)(words.TranslateMessage(sentence));
        }

        page.Paragraph(units.Explanation);
    }

    private void AddRates()
    {
        Heading("The tariff");
        page.Paragraph(
            words.Translate("A fee is for each tonne, and below zero the facility pays the carrier. What is not listed stays at the market fee."));
        page.Table(sheet.Rates,
        [
            new("Rate", row => row.Kind switch
            {
                RateKind.Fee => words.Translate("Fee at {0}", $"{row.Facility} {row.FacilityName}"),
                RateKind.Bonus => words.Translate("Bonus per loaded km"),
                _ => words.Translate("Charge per km"),
            }),
            new("Fleets", row => string.Join(", ", row.Fleets)), new("Materials", row => string.Join(", ", row.Materials.Select(words.Material))),
            new(units.MoneyTitle("Market"), row => row.AtMarket),
            new(units.MoneyTitle("In force"), row => row.Before, sheet.Rates.Any(row => row.Before != row.AtMarket)),
            new(units.MoneyTitle("Tariff"), row => row.Rate),
        ], words);
    }

    private void AddMeans()
    {
        (string Name, Func<MeanDay, object?> Of)[] rows =
        [
            // The phrase "Days" is the console's first page, which is another word in Chinese.
            (words == Localizer.English ? "Days" : words.Translate("Number of days"), mean => mean.Days),
            (units.PollutionTitle("Pollution at the market fee"), mean => mean.Baseline.Pollution),
            (units.PollutionTitle("Pollution under the tariff"), mean => mean.Response.Pollution),
            (words.Translate("Cut, %"), mean => mean.ReductionPercent),
            (units.MoneyTitle("Subsidy"), mean => mean.Response.Subsidy),
            (units.MoneyTitle("Proven least subsidy for this cut"), mean => mean.Value.LeastSubsidy),
            (units.MoneyTitle("Subsidy for each unit cut"), mean => mean.Value.CostPerUnit),
            (units.MoneyTitle("Profit at the market fee"), mean => mean.Baseline.Profit),
            (units.MoneyTitle("Profit under the tariff"), mean => mean.Response.Profit),
            (units.MoneyTitle("Gain"), mean => mean.Value.Gain),
            (units.MoneyTitle("Proven limit on gain"), mean => mean.Value.GainBound),
            (words.Translate("Share of that limit, %"), mean => mean.Value.GainSharePercent),
            (words.Translate("Estimated share without rounding to whole trucks, %"), mean => mean.Value.RelaxedGainSharePercent),
        ];
        var isSplit = sheet is { Searched: not null, HeldOut: not null };
        Heading("The mean day");
        page.Table(Array.FindAll(rows, row => row.Of(sheet.Mean) is not null),
        [
            new("", row => row.Name), new("All days", row => row.Of(sheet.Mean)), new("Searched", row => row.Of(sheet.Searched!), isSplit),
            new("Kept out", row => row.Of(sheet.HeldOut!), isSplit),
        ], words);
        if (sheet is { Searched: { } searched, TradeOff.Count: > 1 })
        {
            page.Figure(LineChart.TradeOff(sheet.TradeOff, searched.Value.Frontier, units));
        }

        if (sheet.DailySubsidy is var spread && spread.Most - spread.Least >= Bins)
        {
            var width = (spread.Most - spread.Least) / Bins;
            var counts = sheet.Days.CountBy(day => Math.Min(Bins - 1, (int)((day.Response.Subsidy - spread.Least) / width))).ToDictionary();
            page.Figure(new BarChart(units.MoneyTitle("Days, by their subsidy"), [.. Enumerable.Range(0, Bins).Select(bin =>
                (words.Translate("{0} to {1}", Edge(bin), Edge(bin + 1)), (double)counts.GetValueOrDefault(bin)))]));

            string Edge(int bin) => $"{spread.Least + bin * width:N0}";
        }
    }

    private void AddCarriers()
    {
        Heading("Carriers' profit on the mean day");
        page.Table(sheet.Carriers,
        [
            new("Carrier", row => row.Carrier is "" ? words.Translate("No carrier named") : row.Carrier),
            new(units.MoneyTitle("At the market fee"), row => row.AtMarketFee), new(units.MoneyTitle("Under the tariff"), row => row.UnderScheme),
            new("Change, %", row => row.ChangePercent),
        ], words);
    }

    private void AddDays()
    {
        Heading("Each day");
        page.Table(sheet.Days,
        [
            new("Date", day => $"{day.Date:O}"),
            new("Search", day => words.Translate(day.IsHeldOut ? "kept out" : "seen"), sheet.Searched is not null),
            new("Hauled, t", day => day.HauledTonnes), new(units.PollutionTitle("Market pollution"), day => day.Baseline.Pollution),
            new(units.PollutionTitle("Pollution"), day => day.Response.Pollution), new(units.MoneyTitle("Market profit"), day => day.Baseline.Profit),
            new(units.MoneyTitle("Profit"), day => day.Response.Profit), new(units.MoneyTitle("Subsidy"), day => day.Response.Subsidy),
            new("Unserved, t", day => day.UnservedTonnes, sheet.Days.Any(day => day.UnservedTonnes > 0)),
        ], words, rowClassOf: _ => "whole");
    }

    private void Heading(string english) => page.Heading(words.Translate(english));
}
