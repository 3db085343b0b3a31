using System.Globalization;
using CsvHelper;

namespace CwPipeline.Platform.Files;

internal static class CsvFile
{
    public static NamedFile Of<T>(string name, string header, IEnumerable<T> rows, Func<T, object?[]> cells)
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

    private static string Text(object? cell) => cell switch
    {
        string text => SpreadsheetText.Escape(text),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture),
        double number => (number + 0.0).ToString("0.##########", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
