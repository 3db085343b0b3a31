using System.Globalization;
using CsvHelper;
using CwPipeline.Domain.Plans;
using CwPipeline.Platform.Files;

namespace CwPipeline.Reporting.Outputs;

internal static class CsvOutputs
{
    public static IEnumerable<NamedFile> Write(CheckedDay day)
    {
        foreach (var (name, plan) in day.Plans)
        {
            yield return Orders($"{name}.csv", plan.Plan, day);
        }

        if (day.Unserved.Count > 0)
        {
            yield return Table("unserved.csv", "site,material,tonnes,reason", day.Unserved, row => [row.Site, row.Material, row.Tonnes, row.Reason]);
        }

        if (day.DecidesFees)
        {
            yield return Table("fees.csv", "facility,fleet,material,fee_per_tonne", day.Scheme.Fees, fee =>
                [fee.Facility, fee.Fleet, fee.Material, fee.PerTonne]);
            yield return Table("bonuses.csv", "fleet,bonus_per_loaded_km", day.Scheme.Bonuses, bonus => [bonus.Fleet, bonus.PerLoadedKm]);
        }

        if (day.Design is { } design)
        {
            yield return Orders("high-point.csv", design.HighPoint.Plan, day);
            yield return Table("trade-off.csv", "subsidy,pollution,facility,fleet,material,fee_per_tonne,bonus_per_loaded_km",
                TradeOffRows(design), row => row);
        }
    }

    public static NamedFile Table<T>(string name, string header, IEnumerable<T> rows, Func<T, object?[]> cells)
    {
        using var content = new MemoryStream();
        using (var csv = CsvWriter.Create(content, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true))
        {
            foreach (var row in rows.Select(cells).Prepend([.. header.Split(',')]))
            {
                Array.ForEach(row, cell => csv.WriteField(Text(cell)));
                csv.EndRecord();
            }
        }

        return new NamedFile(name, content.ToArray());
    }

    /// <summary>Each point of the curve, with the whole scheme that reaches it.</summary>
    private static IEnumerable<object?[]> TradeOffRows(CheckedDesign design) =>
        from pair in design.Chosen.TradeOff.Zip(design.TradeOffSchemes)
        from lever in pair.Second.Fees.Select(object?[] (fee) => [fee.Facility, fee.Fleet, fee.Material, fee.PerTonne, null])
            .Concat(pair.Second.Bonuses.Select(object?[] (bonus) => [null, bonus.Fleet, null, null, bonus.PerLoadedKm]))
        select (object?[])[Math.Round(pair.First.Subsidy, 2), Math.Round(pair.First.Pollution, 2), .. lever];

    private static NamedFile Orders(string name, Plan plan, CheckedDay day) => Table(
        name,
        "truck,fleet,leg,from,to,depart,arrive,material,tonnes",
        plan.Orders,
        order => [order.Truck, order.Fleet, order.Leg, order.From, order.To, day.Local(order.Depart),
            day.Local(order.Arrive), order.Material, order.Tonnes]);

    private static string Text(object? cell) => cell switch
    {
        string text => SpreadsheetText.Escape(text),
        DateTimeOffset time => time.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture),
        double number => (number + 0.0).ToString("0.##########", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
