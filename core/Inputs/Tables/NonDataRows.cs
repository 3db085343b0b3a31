using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>
/// Filters out the rows that people put around a table's data: titles, repeated headers, totals and footnotes. Each gets a warning.
/// </summary>
internal sealed partial class NonDataRows(Table table, NameIndex? sites)
{
    private static readonly HashSet<string> TotalWords =
        ["total", "totals", "totaltonnes", "grandtotal", "sum", "subtotal", "合计", "总计", "总量", "总和", "小计", "共计", "汇总"];

    private readonly Sheet sheet = table.Sheet;
    private readonly Field? weight = table.Header["tonnes"];
    private double sum;

    public IEnumerable<Line> Data()
    {
        sheet.TitleRows.ToList().ForEach(ReportTitle);
        var end = sheet.Body.Count;
        while (end > 0 && IsFootnote(sheet.Body[end - 1]) && !IsLoneValue(sheet.Body[end - 1]))
        {
            end--;
        }

        foreach (var (index, line) in sheet.Body.Index())
        {
            var rowKind = index >= end || (line.Width == 1 && line.Cells[0].StartsWith('#')) ? "note"
                : line.Cells.AsSpan().SequenceEqual(sheet.Header.Cells) ? "repeated header"
                : IsTotal(line, isLast: index == end - 1) ? "totals row"
                : null;
            if (rowKind is null)
            {
                sum += WeightIn(line) ?? 0;
                yield return line;
            }
            else if (rowKind == "totals row" && index == end - 1 && WeightIn(line) is { } total && !MatchesSum(total))
            {
                table.Problems.Add(
                    ProblemCode.WrongTotal, sheet.PlaceOf(line), $"the totals row says {total:#,0.###}, and the rows add up to {sum:#,0.###}");
            }
            else
            {
                table.Problems.Add(ProblemCode.NotData, sheet.PlaceOf(line), $"the {rowKind} is not read");
            }
        }
    }

    /// <summary>
    /// A footnote is a lone phrase, or cells of the form "label: value". A lone date or name is more likely a truncated data row.
    /// </summary>
    private static bool IsFootnote(Line line) => line.NonEmptyCells.ToList() is [var text, ..] cells
        && (cells.Count == 1 || cells.All(cell => InputText.Normalize(cell).Contains(':', StringComparison.Ordinal)))
        && !char.IsDigit(text[0]) && InputText.Normalize(text).AsSpan().ContainsAny(" :#*`");

    /// <summary>Where every column is optional, a row may hold nothing but a known name.</summary>
    private bool IsLoneValue(Line line) =>
        table.Header.Columns.All(column => column.IsOptional) && sites?.Find(line.NonEmptyCells.First()) is not null;

    [GeneratedRegex(@"(?i)(?<![a-z])(kgs?|kilograms?|m3|cubic|lbs?|pounds|met(re|er)s|miles|thousands?)(?![a-z])|千克|公斤|[万萬][吨噸元]|立方|单位\W*[方米]")]
    private static partial Regex OtherUnit();

    /// <summary>Warns of a skipped title. A unit such as kg that only the title names is an error, since it could apply to any column.</summary>
    private void ReportTitle(Line line)
    {
        var title = string.Join(' ', line.NonEmptyCells);
        if (!table.HasSettledUnits && OtherUnit().Match(InputText.Normalize(title)) is { Success: true } unit
            && table.Header.Fields.All(field => field.Match.UnitDivisor == 1 && field.Match.Bracketed.Length == 0))
        {
            table.Problems.Add(ProblemCode.UnknownUnit, sheet.PlaceOf(line), $"the title speaks of '{unit.Value}', and the header does not");
        }
        else if (!title.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
        {
            table.Problems.Add(ProblemCode.NotData, sheet.PlaceOf(line), $"the title {InputText.Quote(title)} is not read");
        }
    }

    /// <summary>
    /// A totals row has a word such as "Total" and otherwise only numbers and dates. The last row is also one if it holds only the sum of
    /// the weights.
    /// </summary>
    private bool IsTotal(Line line, bool isLast)
    {
        if (!isLast && !Array.Exists(line.Cells, cell => cell.Length is > 1 and < 14 && "TtGgSs合总總小共汇".Contains(cell[0], StringComparison.Ordinal)
            && !char.IsAsciiDigit(cell[^1])))
        {
            return false;
        }

        var words = line.NonEmptyCells
            .Where(cell => !InputText.IsNoValue(cell) && !ParsedNumber.Of(cell).IsNumber && ParsedDate.Of(cell).DayFirst is null)
            .ToList();
        return words is [var word]
            ? TotalWords.Contains(InputText.Key(word)) && sites?.Find(word) is null
            : isLast && line.NonEmptyCells.Count() == 1 && WeightIn(line) is { } total && MatchesSum(total);
    }

    // Totals are often rounded.
    private bool MatchesSum(double total) => Math.Abs(total - sum) <= 0.5;

    private double? WeightIn(Line line) =>
        weight is null ? null
        : new Row(table, line, new ProblemList()).Number("", weight.Index, Quantity.Weight, 1, double.MinValue, double.MaxValue);
}
