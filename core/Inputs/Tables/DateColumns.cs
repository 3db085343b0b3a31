using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Unpivots a demand table that has a column for each date, into the usual one with a row for each site and date.</summary>
internal static class DateColumns
{
    private static readonly Column[] OtherColumns = [.. Columns.Demand.Where(column => column.Name is not ("date" or "tonnes"))];

    /// <summary>As <see cref="Table.Score"/>, with dates in the header standing for the date and the tonnes.</summary>
    public static int Score(Line line) => Of(line).Count > 0 ? 4 + Table.Score(WithoutDates(line), OtherColumns) : Table.Score(line, Columns.Demand);

    /// <summary>Null if the header has an error. A sheet with no such columns is returned as it is.</summary>
    public static Sheet? Unpivot(Sheet sheet, Settings settings, NameIndex? sites, ProblemList problems)
    {
        if (Of(sheet.Header) is not [_, ..] dates)
        {
            return sheet;
        }

        // Titles and totals are set aside first, while a totals row is still one row.
        var header = new Header(WithoutDates(sheet.Header), OtherColumns);
        if (!header.Check(sheet.PlaceOf(sheet.Header), problems))
        {
            return null;
        }

        var lines = new Table(sheet, header, settings, problems, dates).Rows(sites).Select(row => row.Line).ToList();
        foreach (var column in dates.Where(column => !lines.Exists(line => HasValue(line, column))))
        {
            problems.Add(ProblemCode.NotData, sheet.PlaceOf(sheet.Header), $"the column {InputText.Quote(sheet.Header.Cells[column])} is empty");
        }

        // An empty column gives no row, but its date can still show the order of day and month.
        var orders = dates.Select(column => ParsedDate.Of(Split(sheet.Header.Cells[column]).Date).ProvesDayFirst).OfType<bool>().Distinct().ToList();
        var kept = header.Fields.Select(field => field.Index).ToList();
        List<Line> body =
        [
            .. (from line in lines from column in dates where HasValue(line, column) select RowFor(line, column)).Take(InputLimits.Rows + 1),
        ];
        if (body.Count > InputLimits.Rows)
        {
            problems.Add(ProblemCode.OverLimit, sheet.FileName, $"it has over {InputLimits.Rows:N0} figures");
            return null;
        }

        return new Sheet(
            sheet.FileName, sheet.Separator, TitleRows: [],
            new Line(sheet.Header.Number, ["date", "tonnes", .. kept.Select(at => sheet.Header.Cells[at])]), body);

        Line RowFor(Line line, int column)
        {
            var (date, unit) = Split(sheet.Header.Cells[column]);
            date = (orders, ParsedDate.Of(date)) is ([var isDayFirst], var parsed) && (isDayFirst ? parsed.DayFirst : parsed.MonthFirst) is { } day
                ? $"{day:O}"
                : date;
            var words = line.FormatWords?[column] ?? unit;
            return new Line(
                line.Number,
                [date, line.Cells[column], .. kept.Select(at => line.Cells.ElementAtOrDefault(at) ?? "")],
                line.IsNumeric is { } isNumeric ? [false, isNumeric[column], .. kept.Select(at => isNumeric[at])] : null)
            {
                FormatWords = words is null ? null : [null, words, .. new string?[kept.Count]],
            };
        }
    }

    /// <summary>The indices of the header's dates. None unless it has a site, and lacks the usual date.</summary>
    private static List<int> Of(Line header) =>
        header.Cells.Index().Where(cell => IsDate(cell.Item)).Select(cell => cell.Index).ToList() is [_, ..] dates
        && new Header(WithoutDates(header), Columns.Demand) is var others && others["site"] is not null && others["date"] is null
            ? dates
            : [];

    private static bool IsDate(string cell) => ParsedDate.Of(Split(cell).Date).Either is not null;

    /// <summary>Separates a unit in brackets, as in "2026-03-02 (kg)".</summary>
    private static (string Date, string? Unit) Split(string cell) =>
        InputText.Normalize(cell).Split(['(', ')'], StringSplitOptions.TrimEntries) is [var date, var unit, ""] ? (date, unit) : (cell, null);

    private static Line WithoutDates(Line header) => header with { Cells = Array.ConvertAll(header.Cells, cell => IsDate(cell) ? "" : cell) };

    private static bool HasValue(Line line, int column) => column < line.Cells.Length && !InputText.IsNoValue(line.Cells[column]);
}
