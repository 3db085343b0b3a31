using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using ExcelDataReader;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Reads the sheets of an xlsx workbook as lines of text cells.</summary>
internal static class WorkbookLines
{
    private const int MaxCells = 20_000_000;

    /// <summary>Checks the file's signature as well as its extension, since people rename files.</summary>
    public static bool IsWorkbook(NamedFile file) =>
        file.Name.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) || file.Content is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, ..];

    public static List<Grid> Grids(NamedFile file)
    {
        // ExcelDataReader asks for code page 1252 whatever the file holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            RefuseFailedFormulas(file);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Content));
            List<Grid> sheets = [];
            do
            {
                sheets.Add(new Grid(reader.Name, null, ReadSheet(reader)));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not UnreadableFileException)
        {
            // ExcelDataReader throws many types of exception for a damaged file.
            throw new UnreadableFileException(
                ProblemCode.DamagedFile, null, "the file is not an xlsx workbook, or is damaged or locked with a password");
        }
    }

    /// <summary>ExcelDataReader reads an error such as #N/A as an empty cell, which here can mean "no road" or "no limit".</summary>
    private static void RefuseFailedFormulas(NamedFile file)
    {
        using var zip = new ZipArchive(new MemoryStream(file.Content));
        if (zip.Entries.Sum(entry => entry.Length) > 8L * InputLimits.FileMegabytes << 20)
        {
            throw new UnreadableFileException(ProblemCode.OverLimit, null, $"the workbook unpacks to over {8 * InputLimits.FileMegabytes} MB");
        }

        foreach (var sheet in zip.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal)))
        {
            using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
            for (int? row = null; xml.Read();)
            {
                row = xml.LocalName == "row" && int.TryParse(xml.GetAttribute("r"), out var number) ? number : row;
                if (xml.LocalName == "c" && xml.GetAttribute("t") == "e")
                {
                    throw new UnreadableFileException(ProblemCode.DamagedFile, row, $"the cell {xml.GetAttribute("r")} holds a formula's error");
                }
            }
        }
    }

    private static List<Line> ReadSheet(IExcelDataReader reader)
    {
        Dictionary<int, Line> lines = [];
        for (var number = 1; reader.Read(); number++)
        {
            if ((long)number * reader.FieldCount > MaxCells)
            {
                throw new UnreadableFileException(ProblemCode.OverLimit, number, $"the sheet has over {MaxCells:N0} cells");
            }

            var values = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).ToArray();
            if (new Line(number, Array.ConvertAll(values, Text), Array.ConvertAll(values, value => value is double or int)) is { Width: > 0 } line)
            {
                lines[number] = line;
            }
        }

        // Text or a date that is merged down several rows is copied to each. A merged number could be each row's value or their sum, so the
        // lower rows get text that fails to parse as a number.
        foreach (var range in (reader.MergeCells ?? []).Where(range => range.FromColumn < reader.FieldCount && lines.ContainsKey(range.FromRow + 1)))
        {
            var (top, column) = (lines[range.FromRow + 1], range.FromColumn);
            for (var row = top.Number + 1; row <= range.ToRow + 1 && lines.TryGetValue(row, out var below); row++)
            {
                below.Cells[column] = top.IsNumeric![column] ? $"merged with row {top.Number}" : top.Cells[column];
            }
        }

        return [.. lines.Values];
    }

    private static string Text(object? value) => value switch
    {
        null => "",
        DateTime { Year: < 1901 } time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(time == time.Date ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),

        // Fifteen digits are what the spreadsheet shows. A formula leaves noise beyond them.
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        _ => InputText.Trim(Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };
}
