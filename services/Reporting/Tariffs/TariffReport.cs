using CwPipeline.Domain;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>Writes a tariff's <c>report.html</c>.</summary>
internal static class TariffReport
{
    private const int Bins = 6;

    public static NamedFile Write(TariffSheet sheet)
    {
        var page = new HtmlPage($"Tariff for days like {sheet.Days[0].Date:O} to {sheet.Days[^1].Date:O}");
        page.Tiles(
            ("Change in pollution", $"{-sheet.Mean.ReductionPercent:+0.0;-0.0;0}%"), ("Subsidy a day", $"{sheet.Mean.Response.Subsidy:N0}"),
            ($"Likely cost of {sheet.PeriodCost.Days:N0} days", $"{sheet.PeriodCost.Likely:N0}"),
            ("Cost of a unit cut", sheet.Mean.Value.CostPerUnit is { } cost ? $"{cost:N2}" : "–"));
        foreach (var sentence in TariffSynopsis.Sentences(sheet))
        {
            (sheet.Breaches.Contains(sentence) ? page.Notice : (Action<string>)page.Paragraph)(sentence);
        }

        AddRates(page, sheet.Rates);
        AddMeans(page, sheet);
        page.Heading("Carriers' profit on the mean day");
        page.Table(["Carrier", "At the market fee", "Under the tariff", "Change, %"], sheet.Carriers.Select(object?[] (row) =>
            [row.Carrier is "" ? "No carrier named" : row.Carrier, row.AtMarketFee, row.UnderScheme, row.ChangePercent]));
        AddDays(page, sheet);
        return page.ToFile("report.html");
    }

    private static void AddRates(HtmlPage page, IReadOnlyList<RateRow> rates)
    {
        page.Heading("The tariff");
        page.Paragraph("A fee is for each tonne, and below zero the facility pays the carrier. What is not listed stays at the market fee.");
        page.Table(rates,
        [
            new("Rate", row => row.Kind switch
            {
                RateKind.Fee => $"Fee at {row.Facility} {row.FacilityName}",
                RateKind.Bonus => "Bonus per loaded km",
                _ => "Charge per km",
            }),
            new("Fleets", row => string.Join(", ", row.Fleets)), new("Materials", row => string.Join(", ", row.Materials)),
            new("Market", row => row.AtMarket), new("In force", row => row.Before, rates.Any(row => row.Before != row.AtMarket)),
            new("Tariff", row => row.Rate),
        ]);
    }

    private static void AddMeans(HtmlPage page, TariffSheet sheet)
    {
        (string Name, Func<MeanDay, object?> Of)[] rows =
        [
            ("Days", mean => mean.Days), ("Pollution at the market fee", mean => mean.Baseline.Pollution),
            ("Pollution under the tariff", mean => mean.Response.Pollution), ("Cut, %", mean => mean.ReductionPercent),
            ("Subsidy", mean => mean.Response.Subsidy), ("Proven least subsidy for this cut", mean => mean.Value.LeastSubsidy),
            ("Subsidy for each unit cut", mean => mean.Value.CostPerUnit), ("Profit at the market fee", mean => mean.Baseline.Profit),
            ("Profit under the tariff", mean => mean.Response.Profit), ("Gain", mean => mean.Value.Gain),
            ("Proven limit on gain", mean => mean.Value.GainBound), ("Share of that limit, %", mean => mean.Value.GainSharePercent),
            ("Estimated share without rounding to whole trucks, %", mean => mean.Value.RelaxedGainSharePercent),
        ];
        var isSplit = sheet is { Searched: not null, HeldOut: not null };
        page.Heading("The mean day");
        page.Table(Array.FindAll(rows, row => row.Of(sheet.Mean) is not null),
        [
            new("", row => row.Name), new("All days", row => row.Of(sheet.Mean)), new("Searched", row => row.Of(sheet.Searched!), isSplit),
            new("Kept out", row => row.Of(sheet.HeldOut!), isSplit),
        ]);
        if (sheet is { Searched: { } searched, TradeOff.Count: > 1 })
        {
            page.Figure(LineChart.TradeOff(sheet.TradeOff, searched.Value.Frontier));
        }

        if (sheet.DailySubsidy is var spread && spread.Most - spread.Least >= Bins)
        {
            var width = (spread.Most - spread.Least) / Bins;
            var counts = sheet.Days.CountBy(day => Math.Min(Bins - 1, (int)((day.Response.Subsidy - spread.Least) / width))).ToDictionary();
            page.Figure(new BarChart("Days, by their subsidy", [.. Enumerable.Range(0, Bins).Select(bin =>
                ($"{spread.Least + bin * width:N0} to {spread.Least + (bin + 1) * width:N0}", (double)counts.GetValueOrDefault(bin)))]));
        }
    }

    private static void AddDays(HtmlPage page, TariffSheet sheet)
    {
        page.Heading("Each day");
        page.Table(sheet.Days,
        [
            new("Date", day => $"{day.Date:O}"), new("Search", day => day.IsHeldOut ? "kept out" : "seen", sheet.Searched is not null),
            new("Hauled, t", day => day.HauledTonnes), new("Market pollution", day => day.Baseline.Pollution),
            new("Pollution", day => day.Response.Pollution), new("Market profit", day => day.Baseline.Profit),
            new("Profit", day => day.Response.Profit), new("Subsidy", day => day.Response.Subsidy),
            new("Unserved, t", day => day.UnservedTonnes, sheet.Days.Any(day => day.UnservedTonnes > 0)),
        ], rowClassOf: _ => "whole");
    }
}
