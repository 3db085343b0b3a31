using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using CwPipeline.Platform.Files;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace CwPipeline.Ingestion.Tables;

internal static class WorkbookLines
{
    /// <summary>The workbook's one filled sheet.</summary>
    public static IEnumerable<Line> Read(NamedFile file)
    {
        // ExcelDataReader asks for code page 1252 whatever the file holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            RefuseFailedFormulas(file);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Content));
            List<Line> table = [];
            do
            {
                var sheet = ReadSheet(reader);
                if (sheet.Count > 0)
                {
                    table = table.Count == 0
                        ? sheet
                        : throw new UnreadableFileException(null, $"the sheet '{reader.Name}' is a second one with data; keep one");
                }
            }
            while (reader.NextResult());
            return table;
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException or IOException)
        {
            throw new UnreadableFileException(null, "the file is not an xlsx workbook, or is damaged or locked with a password");
        }
    }

    /// <summary>ExcelDataReader reads an error such as #N/A as an empty cell, which here can mean "no road" or "no limit".</summary>
    private static void RefuseFailedFormulas(NamedFile file)
    {
        using var zip = new ZipArchive(new MemoryStream(file.Content));
        if (zip.Entries.Sum(entry => entry.Length) > 8L * InputLimits.FileMegabytes << 20)
        {
            throw new UnreadableFileException(null, $"the workbook unpacks to over the limit of {8 * InputLimits.FileMegabytes} MB");
        }

        foreach (var sheet in zip.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal)))
        {
            using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
            for (int? row = null; xml.Read();)
            {
                row = xml.LocalName == "row" && int.TryParse(xml.GetAttribute("r"), out var number) ? number : row;
                if (xml.LocalName == "c" && xml.GetAttribute("t") == "e")
                {
                    throw new UnreadableFileException(row, $"the cell {xml.GetAttribute("r")} holds a formula's error");
                }
            }
        }
    }

    private static List<Line> ReadSheet(IExcelDataReader reader)
    {
        List<Line> lines = [];
        for (var number = 1; reader.Read() && lines.Count <= InputLimits.Rows; number++)
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column)).ToArray();
            if (cells.Any(cell => cell.Length > 0))
            {
                lines.Add(new Line(number, cells));
            }
        }

        return lines;
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        DateTime time => time.ToString(time == time.Date ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };
}
