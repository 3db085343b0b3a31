using System.Text;
using CsvHelper;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>
/// A table's cells as they were written, for a person to edit. Nothing is parsed, so unknown columns, units, titles and notes all come
/// back in <see cref="ToCsv"/>.
/// </summary>
/// <param name="Separator">It is kept, since it can decide how a number such as 1,234 is read.</param>
/// <param name="Titles">The lines above the header.</param>
/// <param name="Rows">Each is as wide as the header.</param>
internal sealed record EditableTable(char Separator, IReadOnlyList<string[]> Titles, string[] Header, IReadOnlyList<string[]> Rows)
{
    public static EditableTable Blank(IReadOnlyList<Column> columns) => new(',', [], [.. columns.Select(column => column.Name)], []);

    /// <exception cref="BadInputException">If the file holds no table, or too large a one.</exception>
    public static EditableTable Read(NamedFile file, IReadOnlyList<Column> columns, Settings settings)
    {
        var problems = new ProblemList();
        var sheet = Sheet.Read(file, settings, line => Table.Score(line, columns), problems);
        problems.ThrowIfAny();
        var width = sheet!.Body.Append(sheet.Header).Max(line => line.Width);
        RequireSize(file.Name, sheet.Body.Count, width);
        var known = new Header(sheet.Header, columns).Fields.ToDictionary(field => field.Index, field => field.Column);
        return new EditableTable(
            sheet.Separator ?? ',', [.. sheet.TitleRows.Select(line => line.Cells)], Cells(sheet.Header), [.. sheet.Body.Select(Cells)]);

        string[] Cells(Line line) => [.. Enumerable.Range(0, width).Select(at => CellText(line, at, known.GetValueOrDefault(at)))];
    }

    public static void RequireSize(string fileName, int rows, int columns)
    {
        if (rows > InputLimits.GridRows || columns > InputLimits.GridColumns)
        {
            throw ProblemCode.OverLimit.ToException(
                fileName, $"a grid holds at most {InputLimits.GridRows:N0} rows and {InputLimits.GridColumns} columns");
        }
    }

    /// <summary>How each cell of the header is read, with any units from a row below it. Null for a column that is not used.</summary>
    public Field?[] Fields(IReadOnlyList<Column> columns)
    {
        var sheet = new Sheet("", Separator, [], new Line(1, Header), [.. Rows.Take(1).Select(row => new Line(2, row))]);
        var header = new Header(UnitsRow.MergeIntoHeader(sheet, new Header(sheet.Header, columns))?.Header ?? sheet.Header, columns);
        return [.. Header.Select((_, at) => header.Fields.FirstOrDefault(field => field.Index == at))];
    }

    /// <summary>Every line with its number in <see cref="ToCsv"/>, where a cell with line breaks takes up several.</summary>
    public IEnumerable<Line> Lines()
    {
        var number = 1;
        foreach (var cells in Titles.Append(Header).Concat(Rows))
        {
            yield return new Line(number, cells);
            number += 1 + cells.Sum(cell => cell.AsSpan().Count('\n'));
        }
    }

    /// <summary>The cells that a spreadsheet would run on opening the CSV. Numbers, telephone numbers and dashes do no harm.</summary>
    public IEnumerable<(int Row, string Text)> Formulas() =>
        from line in Lines()
        from text in line.Cells.Select(InputText.Trim)
        where !text.StartsWith('\'') && SpreadsheetText.Escape(text) != text && text.Any(char.IsLetter) && !IsAmount(text)
        select (line.Number, text);

    /// <summary>It starts with a byte order mark, which Excel needs and which wins over the setting <c>encoding</c>.</summary>
    public NamedFile ToCsv(string name)
    {
        using var content = new MemoryStream();
        content.Write(Encoding.UTF8.Preamble);
        var options = new CsvWriterOptions { NewLine = "\n", Separator = Separator, ValidateFieldCount = false };
        using (var csv = CsvWriter.Create(content, options, leaveOpen: true))
        {
            foreach (var line in Lines())
            {
                Array.ForEach(line.Cells, cell => csv.WriteField(cell));
                csv.EndRecord();
            }
        }

        return new NamedFile(name, content.ToArray());
    }

    private static bool IsAmount(string text) => ParsedNumber.Of(text) is { IsNumber: true } number && number.Unit.All(char.IsLetter);

    /// <summary>What only a workbook's number format shows is written into the cell, wherever <see cref="Row"/> would apply it.</summary>
    private static string CellText(Line line, int at, Column? column) => line.Cells.ElementAtOrDefault(at) is not { } text ? ""
        : column is { HoldsDigits: true } ? line.ShownDigits?[at] ?? text
        : line.IsNumeric?[at] == true && line.FormatWords?[at] is { } words
            && (column is null || column.Quantity?.IsMeasure == true || HeaderRemarks.IsMultiplier(InputText.Key(words))) ? $"{text} {words}"
        : text;
}
