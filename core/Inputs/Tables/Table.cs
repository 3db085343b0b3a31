using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>The one reader of every table, in whatever form it was saved.</summary>
internal sealed class Table
{
    private readonly Lazy<char?> decimalMark;
    private readonly Dictionary<int, bool?> isDayFirst = [];

    /// <param name="statedMark">The decimal mark that the settings name, for a table whose own numbers do not show it.</param>
    /// <param name="numbers">The indices of the columns of numbers, if they are not the header's.</param>
    public Table(Sheet sheet, Header header, char? statedMark, ProblemList problems, IEnumerable<int>? numbers = null)
    {
        (Sheet, Header, Problems) = (sheet, header, problems);
        Numbers = [.. numbers ?? header.Fields.Where(field => field.Column.Quantity is not null).Select(field => field.Index)];
        decimalMark = new(() => ShownMarks() switch
        {
            [var only] => only,
            [] => statedMark ?? (sheet.Separator is ',' or null ? '.' : null),
            _ => statedMark,
        });
    }

    public Sheet Sheet { get; }

    public Header Header { get; }

    public ProblemList Problems { get; }

    public IReadOnlyList<int> Numbers { get; }

    public string FileName => Sheet.FileName;

    /// <summary>How to read a number such as 1,234. Null if nothing says.</summary>
    public char? DecimalMark => decimalMark.Value;

    /// <summary>Null, with the problems noted, if the file holds no such table.</summary>
    public static Table? Read(NamedFile file, IReadOnlyList<Column> columns, char? statedMark, ProblemList problems) =>
        Sheet.Read(file, line => Score(line, columns), problems) is { } sheet ? Of(sheet, columns, statedMark, problems) : null;

    public static Table? Of(Sheet sheet, IReadOnlyList<Column> columns, char? statedMark, ProblemList problems) =>
        new Header(sheet.Header, columns) is var header && header.Check(sheet.PlaceOf(sheet.Header), problems)
            ? new Table(sheet, header, statedMark, problems)
            : null;

    public static int Score(Line line, IReadOnlyList<Column> columns) =>
        line.Width > 200 ? 0 : new Header(line, columns).Fields.Sum(field => field.Column.IsOptional ? 1 : 2);

    /// <summary>How to read a date such as 2/3/2026 in this column. Null if its other dates do not say.</summary>
    public bool? IsDayFirst(int column) => isDayFirst.TryGetValue(column, out var known) ? known : isDayFirst[column] =
        Sheet.Body.Select(line => line.Cells.ElementAtOrDefault(column) ?? "").Distinct().Select(text => WrittenDate.Of(text).ProvesDayFirst)
            .OfType<bool>().Distinct().ToList() is [var only] ? only : null;

    /// <summary>The rows of data. Whatever else the table holds is noted.</summary>
    /// <param name="sites">Names that are data even if one is "Total".</param>
    /// <param name="problems">Where the rows' own problems go, if not with the table's.</param>
    public IEnumerable<Row> Rows(NameIndex? sites = null, ProblemList? problems = null)
    {
        foreach (var line in new NonDataRows(this, sites).Data())
        {
            var row = new Row(this, line, problems ?? Problems);
            if (line.Width <= Header.Line.Width)
            {
                yield return row;
            }
            else
            {
                row.Reject(ProblemCode.RaggedRow, $"the row has more cells than the header's {Header.Line.Width}");
            }
        }
    }

    private List<char> ShownMarks() =>
    [
        .. Sheet.Body.SelectMany(line => Numbers.Where(column => column < line.Cells.Length && line.IsTyped?[column] != true)
            .Select(column => Numeral.Of(line.Cells[column]).Mark)).OfType<char>().Distinct().Take(2),
    ];
}
