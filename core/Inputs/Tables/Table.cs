using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>A sheet whose header has been matched to the expected columns. Every input table is read through it, whether CSV or xlsx.</summary>
internal sealed class Table
{
    private readonly Lazy<char?> decimalMark;
    private readonly Dictionary<int, bool?> isDayFirst = [];

    /// <param name="statedMark">The decimal mark that the settings name, for a table whose own numbers do not show it.</param>
    /// <param name="numericColumns">The indices of the numeric columns, if the header does not give them, as in a distance matrix.</param>
    public Table(Sheet sheet, Header header, char? statedMark, ProblemList problems, IEnumerable<int>? numericColumns = null)
    {
        (Sheet, Header, Problems) = (sheet, header, problems);
        NumericColumns = [.. numericColumns ?? header.Fields.Where(field => field.Column.Quantity is not null).Select(field => field.Index)];
        decimalMark = new(() => MarksInData() switch
        {
            [var only] => only,
            [] => statedMark ?? (sheet.Separator is ',' or null ? '.' : null),
            _ => statedMark,
        });
    }

    public Sheet Sheet { get; }

    public Header Header { get; }

    public ProblemList Problems { get; }

    public IReadOnlyList<int> NumericColumns { get; }

    public string FileName => Sheet.FileName;

    /// <summary>The decimal mark for an ambiguous number such as 1,234. Null if neither the table nor the settings decide it.</summary>
    public char? DecimalMark => decimalMark.Value;

    /// <summary>Reads a file as a table with these columns. If it holds none, records the problems and returns null.</summary>
    public static Table? Read(NamedFile file, IReadOnlyList<Column> columns, char? statedMark, ProblemList problems) =>
        Sheet.Read(file, line => Score(line, columns), problems) is { } sheet ? Of(sheet, columns, statedMark, problems) : null;

    public static Table? Of(Sheet sheet, IReadOnlyList<Column> columns, char? statedMark, ProblemList problems) =>
        new Header(sheet.Header, columns) is var header && header.Check(sheet.PlaceOf(sheet.Header), problems)
            ? new Table(sheet, header, statedMark, problems)
            : null;

    /// <summary>How much a line looks like the header: 2 for each required column that it names, and 1 for each optional one.</summary>
    public static int Score(Line line, IReadOnlyList<Column> columns) =>
        line.Width > 200 ? 0 : new Header(line, columns).Fields.Sum(field => field.Column.IsOptional ? 1 : 2);

    /// <summary>How to read a date such as 2/3/2026 in this column. Null if its other dates do not say.</summary>
    public bool? IsDayFirst(int column) => isDayFirst.TryGetValue(column, out var known) ? known : isDayFirst[column] =
        Sheet.Body.Select(line => line.Cells.ElementAtOrDefault(column) ?? "").Distinct().Select(text => ParsedDate.Of(text).ProvesDayFirst)
            .OfType<bool>().Distinct().ToList() is [var only] ? only : null;

    /// <summary>The data rows. Titles, totals and footnotes are skipped with a warning.</summary>
    /// <param name="sites">Known names, so that a site called "Total" is not taken for a totals row.</param>
    /// <param name="problems">Where the rows' errors are recorded. By default, with the table's.</param>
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

    private List<char> MarksInData() =>
    [
        .. Sheet.Body.SelectMany(line => NumericColumns.Where(column => column < line.Cells.Length && line.IsNumeric?[column] != true)
            .Select(column => ParsedNumber.Of(line.Cells[column]).Mark)).OfType<char>().Distinct().Take(2),
    ];
}
