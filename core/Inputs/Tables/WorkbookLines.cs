using System.Globalization;
using System.Text;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using ExcelDataReader;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Reads the sheets of an xlsx or xls workbook as lines of text cells.</summary>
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
            var byName = file.Content is [(byte)'P', ..] ? XlsxFormulas.FindFaults(file.Content) : null;
            var inOrder = byName is null ? XlsFormulas.FindFaults(file.Content) : [];
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content));
            List<Grid> sheets = [];
            do
            {
                sheets.Add(ReadSheet(reader) with { Fault = byName?.GetValueOrDefault(reader.Name) ?? inOrder.ElementAtOrDefault(sheets.Count) });
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not UnreadableFileException)
        {
            // ExcelDataReader throws many types of exception for a damaged file.
            throw new UnreadableFileException(
                ProblemCode.DamagedFile, null, "the file is not a workbook, or is damaged or locked with a password; save it as xlsx");
        }
    }

    private static Grid ReadSheet(IExcelDataReader reader)
    {
        var (lines, formats) = (new Dictionary<int, Line>(), new Dictionary<string, NumberFormat>());
        for (var number = 1; reader.Read(); number++)
        {
            if ((long)number * reader.FieldCount > MaxCells)
            {
                throw new UnreadableFileException(ProblemCode.OverLimit, number, $"the sheet has over {MaxCells:N0} cells");
            }

            if (ReadLine(reader, number, formats) is { Width: > 0 } line)
            {
                lines[number] = line;
            }
        }

        CopyMergedCells(reader, lines);
        return new Grid(reader.Name, null, [.. lines.Values])
        {
            IsHidden = reader.VisibleState is "hidden" or "veryhidden",
            HiddenColumns = [.. Enumerable.Range(0, reader.FieldCount).Where(column => reader.GetColumnWidth(column) == 0)],
        };
    }

    private static Line ReadLine(IExcelDataReader reader, int number, Dictionary<string, NumberFormat> formats)
    {
        var values = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).ToArray();
        string?[]? words = null, digits = null;
        for (var column = 0; column < values.Length; column++)
        {
            if (values[column] is not (double or int or DateTime) || reader.GetNumberFormatString(column) is not { } code)
            {
                continue;
            }

            var format = formats.GetValueOrDefault(code) ?? (formats[code] = NumberFormat.Of(code));
            if (values[column] is not DateTime && format.ShowDigits(Convert.ToDouble(values[column], CultureInfo.InvariantCulture)) is { } shown)
            {
                (digits ??= new string?[values.Length])[column] = shown;
            }

            if (format.Words is not null)
            {
                (words ??= new string?[values.Length])[column] = format.Words;
                values[column] = values[column] is double value ? value / format.Divisor : values[column];
            }
        }

        return new Line(number, Array.ConvertAll(values, Text), Array.ConvertAll(values, value => value is double or int))
        {
            FormatWords = words,
            ShownDigits = digits,
            IsHidden = reader.RowHeight == 0,
        };
    }

    private static void CopyMergedCells(IExcelDataReader reader, Dictionary<int, Line> lines)
    {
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
