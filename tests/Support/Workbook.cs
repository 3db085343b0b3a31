using System.Globalization;
using SpreadCheetah;

namespace CwPipeline.Tests.Support;

internal static class Workbook
{
    /// <summary>Numbers and dates become typed cells, as when a spreadsheet opens a CSV file.</summary>
    public static async Task<byte[]> Of(IEnumerable<string[]> rows, string merged = null, bool hasCover = false)
    {
        using var stream = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(stream))
        {
            if (hasCover)
            {
                await book.StartWorksheetAsync("Notes");
                await book.AddRowAsync([new DataCell("Sent by the site office")]);
            }

            await book.StartWorksheetAsync("Sheet1");
            foreach (var row in rows)
            {
                await book.AddRowAsync(Array.ConvertAll(row, Cell));
            }

            Array.ForEach(merged?.Split(' ') ?? [], book.MergeCells);
            await book.FinishAsync();
        }

        return stream.ToArray();
    }

    private static DataCell Cell(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? new DataCell(number)
        : DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? new DataCell(date)
        : new DataCell(text);
}
