using System.Globalization;
using System.Text;
using CsvHelper;
using CwPipeline.Domain;

namespace CwPipeline.Core.Csv;

/// <summary>Writes the product's CSV outputs in the invariant culture, and reads them back.</summary>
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

    /// <summary>Reads back a file that <see cref="Of"/> wrote: each row's cells by their headers.</summary>
    public static List<Dictionary<string, string>> Rows(NamedFile file)
    {
        using var csv = CsvReader.FromText(Encoding.UTF8.GetString(file.Content), new CsvReaderOptions { HasHeader = false });
        var (header, rows) = (csv.Read() ? csv.Current.ToArray() : [], new List<Dictionary<string, string>>());
        while (csv.Read())
        {
            rows.Add(header.Zip(csv.Current.ToArray().Select(SpreadsheetText.Unescape)).ToDictionary());
        }

        return rows;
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
