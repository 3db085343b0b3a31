using System.Text.Json;
using System.Text.Json.Serialization;
using CwPipeline.Core.Csv;
using CwPipeline.Domain;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>A tariff's <c>days.csv</c> and <c>summary.json</c>.</summary>
internal static class TariffFiles
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static NamedFile Days(TariffSheet sheet) => CsvFile.Of(
        "days.csv",
        "date,held_out,hauled_tonnes,baseline_pollution,baseline_profit,baseline_subsidy,pollution,profit,subsidy,profit_bound,unserved_tonnes",
        sheet.Days,
        day =>
        [
            day.Date, day.IsHeldOut ? "true" : "false", day.HauledTonnes, day.Baseline.Pollution, day.Baseline.Profit, day.Baseline.Subsidy,
            day.Response.Pollution, day.Response.Profit, day.Response.Subsidy, day.ProfitBound, day.UnservedTonnes,
        ]);

    public static NamedFile Summary(TariffSheet sheet) => SummaryJson.ToFile(JsonSerializer.SerializeToNode(sheet, Json)!);

    /// <summary>A summary of release 0.2.0 may hold finer rates. They are given as its notice published them.</summary>
    public static TariffSheet ReadSummary(byte[] summary)
    {
        var sheet = JsonSerializer.Deserialize<TariffSheet>(summary, Json)!;
        return sheet with
        {
            Rates =
            [
                .. sheet.Rates.Select(row => row with
                {
                    AtMarket = WholeCents.Round(row.AtMarket),
                    Before = WholeCents.Round(row.Before),
                    Rate = WholeCents.Round(row.Rate),
                }),
            ],
        };
    }
}
