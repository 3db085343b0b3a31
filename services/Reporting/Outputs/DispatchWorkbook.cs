using System.IO.Compression;
using CwPipeline.Platform.Files;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CwPipeline.Reporting.Outputs;

/// <summary>The orders by truck and by site. Times are local dates and names are text cells, never formulas.</summary>
internal static class DispatchWorkbook
{
    private static readonly DateTimeOffset NoTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static async Task<NamedFile> Write(CheckedDay day)
    {
        var orders = day.Dispatch.Plan.Orders;
        using var content = new MemoryStream();
        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd hh:mm"), DocumentProperties = null };
        await using (var book = await Spreadsheet.CreateNewAsync(content, options))
        {
            string[] header = ["Truck", "Fleet", "Leg", "From", "To", "Depart", "Arrive", "Material", "Tonnes"];
            await AddSheet(book, "Orders", header, orders.Select(DataCell[] (order) =>
            [
                new(order.Truck), new(order.Fleet), new(order.Leg), new(order.From), new(order.To),
                Time(order.Depart), Time(order.Arrive), new(order.Material), new(order.Tonnes),
            ]));

            var arrivals = orders.OrderBy(order => order.To, StringComparer.Ordinal).ThenBy(order => order.Arrive);
            await AddSheet(book, "Arrivals", ["Site", "Arrive", "Truck", "From", "Material", "Tonnes"], arrivals.Select(DataCell[] (order) =>
                [new(order.To), Time(order.Arrive), new(order.Truck), new(order.From), new(order.Material), new(order.Tonnes)]));

            if (day.Unserved.Count > 0)
            {
                await AddSheet(book, "Unserved", ["Site", "Material", "Tonnes", "Reason"], day.Unserved.Select(DataCell[] (row) =>
                    [new(row.Site), new(row.Material), new(row.Tonnes), new(row.Reason)]));
            }

            await book.FinishAsync();
        }

        ForgetTimes(content);
        return new NamedFile("dispatch.xlsx", content.ToArray());

        DataCell Time(DateTimeOffset time) => new(day.Local(time).DateTime);
    }

    private static async Task AddSheet(Spreadsheet book, string name, string[] header, IEnumerable<DataCell[]> rows)
    {
        await book.StartWorksheetAsync(name, new WorksheetOptions
        {
            FrozenRows = 1,
            DefaultColumnWidth = 18,
            AutoFilter = new AutoFilterOptions($"A1:{SpreadsheetUtility.GetColumnName(header.Length)}1"),
        });
        await book.AddHeaderRowAsync(header, book.AddStyle(new Style { Font = { Bold = true } }));
        foreach (var row in rows)
        {
            await book.AddRowAsync(row);
        }
    }

    /// <summary>A zip stamps each entry with the clock, which would make two equal runs differ.</summary>
    private static void ForgetTimes(MemoryStream content)
    {
        using var zip = new ZipArchive(content, ZipArchiveMode.Update, leaveOpen: true);
        foreach (var entry in zip.Entries)
        {
            entry.LastWriteTime = NoTime;
        }
    }
}
