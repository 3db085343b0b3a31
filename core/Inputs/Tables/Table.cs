using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>A sheet whose header has been matched to the expected columns. Every input table is read through it, whatever its format.</summary>
internal sealed partial class Table
{
    private readonly Lazy<char?> decimalMark;
    private readonly Dictionary<int, bool?> isDayFirst = [];
    private readonly Dictionary<int, bool> isYearLast = [];
    private readonly Dictionary<string, TimeZoneInfo?> zones = [];
    private readonly bool? statedDayFirst;

    /// <param name="settings">For the decimal mark and the order of dates, where the table's own cells do not show them.</param>
    /// <param name="numericColumns">The indices of the numeric columns, if the header does not give them, as in a distance matrix.</param>
    public Table(Sheet sheet, Header header, Settings settings, ProblemList problems, IEnumerable<int>? numericColumns = null)
    {
        (Sheet, Header, Problems) = (sheet, header, problems);
        statedDayFirst = settings.DateOrder is { } order ? order == "dmy" : null;
        NumericColumns = [.. numericColumns ?? header.Fields.Where(field => field.Column.Quantity is not null).Select(field => field.Index)];
        decimalMark = new(() => MarksInData() switch
        {
            [var only] => only,
            [] => settings.DecimalMark ?? (sheet.Separator is ',' or null ? '.' : null),
            _ => settings.DecimalMark,
        });
    }

    public Sheet Sheet { get; }

    public Header Header { get; }

    public ProblemList Problems { get; }

    public IReadOnlyList<int> NumericColumns { get; }

    /// <summary>Whether its reader has decided the units itself, so that one in a title leaves no doubt.</summary>
    public bool HasSettledUnits { get; init; }

    public string FileName => Sheet.FileName;

    /// <summary>The decimal mark for an ambiguous number such as 1,234. Null if neither the table nor the settings decide it.</summary>
    public char? DecimalMark => decimalMark.Value;

    /// <summary>Reads a file as a table with these columns. If it holds none, records the problems and returns null.</summary>
    public static Table? Read(NamedFile file, IReadOnlyList<Column> columns, Settings settings, ProblemList problems) =>
        Sheet.Read(file, settings, line => Score(line, columns), problems) is { } sheet ? Of(sheet, columns, settings, problems) : null;

    public static Table? Of(Sheet sheet, IReadOnlyList<Column> columns, Settings settings, ProblemList problems)
    {
        var header = new Header(sheet.Header, columns);
        if (UnitsRow.MergeIntoHeader(sheet, header) is { } merged)
        {
            (sheet, header) = (merged, new Header(merged.Header, columns));
        }

        foreach (var field in header.Fields.Where(field => sheet.HiddenColumns.Contains(field.Index)))
        {
            problems.Add(ProblemCode.Hidden, sheet.PlaceOf(sheet.Header), $"the column for {field.Column.Name} is hidden, and is read all the same");
        }

        return header.Check(sheet.PlaceOf(sheet.Header), problems) ? new Table(sheet, header, settings, problems) : null;
    }

    /// <summary>How much a line looks like the header: 2 for each required column that it names, and 1 for each optional one.</summary>
    public static int Score(Line line, IReadOnlyList<Column> columns) =>
        line.Width > 200 ? 0 : new Header(line, columns).Fields.Sum(field => field.Column.IsOptional ? 1 : 2);

    /// <summary>How to read a date such as 2/3/2026 in this column. Null if its other dates, its header and the settings do not say.</summary>
    public bool? IsDayFirst(int column) => isDayFirst.TryGetValue(column, out var known) ? known : isDayFirst[column] =
        DatesIn(column).Select(date => date.ProvesDayFirst).OfType<bool>().Distinct().ToList() is [var only] ? only : StatedDayFirst(column);

    /// <summary>Whether a date such as 25/03/26 in this column is known to end with its year.</summary>
    public bool IsYearLast(int column) => isYearLast.TryGetValue(column, out var known) ? known : isYearLast[column] =
        StatedDayFirst(column) is not null
        || DatesIn(column).Any(date => date is { HasShortYear: true, ShortYearFirst: null } && date.Either is not null);

    public IEnumerable<ParsedDate> DatesIn(int column) =>
        Sheet.Body.Select(line => line.Cells.ElementAtOrDefault(column) ?? "").Distinct().Select(ParsedDate.Of);

    /// <summary>All that the file says about a column: its header as written, the words of its cells' format, and the titles above.</summary>
    public IEnumerable<string> RemarksOn(string column) => Header[column] is not { Index: var at } ? [] :
    [
        Sheet.Header.Cells.ElementAtOrDefault(at) ?? "",
        .. Sheet.Body.Take(1).Select(line => line.FormatWords?[at]).OfType<string>(),
        .. Sheet.TitleRows.Select(line => string.Join(' ', line.NonEmptyCells)),
    ];

    /// <summary>The time zone that the file names for a column, if it names one.</summary>
    public TimeZoneInfo? ZoneOf(string column) => zones.TryGetValue(column, out var known)
        ? known
        : zones[column] = RemarksOn(column).Select(ZoneText.Find).FirstOrDefault(zone => zone is not null);

    /// <summary>The data rows. Titles, totals and footnotes are skipped with a warning.</summary>
    /// <param name="sites">Known names, so that a site called "Total" is not taken for a totals row.</param>
    /// <param name="problems">Where the rows' errors are recorded. By default, with the table's.</param>
    public IEnumerable<Row> Rows(NameIndex? sites = null, ProblemList? problems = null)
    {
        foreach (var line in new NonDataRows(this, sites).Data())
        {
            var row = new Row(this, line, problems ?? Problems);
            if (line.Width <= Sheet.Header.Width)
            {
                yield return row;
            }
            else
            {
                row.Reject(ProblemCode.RaggedRow, $"the row has more cells than the header's {Sheet.Header.Width}");
            }
        }
    }

    /// <summary>As in "Date (M/D/YYYY)".</summary>
    [GeneratedRegex("(?i)(?<![a-z])((?<day>dd?)[-/.]mm?|mm?[-/.]dd?)[-/.]yy")]
    private static partial Regex DateForm();

    private bool? StatedDayFirst(int column) =>
        DateForm().Match(Sheet.Header.Cells.ElementAtOrDefault(column) ?? "") is { Success: true } form ? form.Groups["day"].Success : statedDayFirst;

    private List<char> MarksInData() =>
    [
        .. Sheet.Body.SelectMany(line => NumericColumns.Where(column => column < line.Cells.Length && line.IsNumeric?[column] != true)
            .Select(column => ParsedNumber.Of(line.Cells[column]).Mark)).OfType<char>().Distinct().Take(2),
    ];
}
