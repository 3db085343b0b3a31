using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Tells a table's data from what people put around it: titles, repeated headers, totals and footnotes. Each is noted.</summary>
internal sealed partial class NonDataRows(Table table, NameIndex? sites)
{
    private static readonly HashSet<string> TotalWords =
        ["total", "totals", "totaltonnes", "grandtotal", "sum", "subtotal", "合计", "总计", "总量", "总和", "小计", "共计", "汇总"];

    private readonly Sheet sheet = table.Sheet;
    private readonly Field? weight = table.Header["tonnes"];
    private double sum;

    public IEnumerable<Line> Data()
    {
        sheet.Above.ToList().ForEach(NoteTitle);
        var end = sheet.Body.Count;
        while (end > 0 && IsFootnote(sheet.Body[end - 1]))
        {
            end--;
        }

        foreach (var (index, line) in sheet.Body.Index())
        {
            var what = index >= end || (line.Width == 1 && line.Cells[0].StartsWith('#')) ? "note"
                : line.Cells.AsSpan().SequenceEqual(sheet.Header.Cells) ? "repeated header"
                : IsTotal(line, isLast: index == end - 1) ? "totals row"
                : null;
            if (what is null)
            {
                sum += WeightIn(line) ?? 0;
                yield return line;
            }
            else if (what == "totals row" && index == end - 1 && WeightIn(line) is { } total && !Agrees(total))
            {
                table.Problems.Add(
                    ProblemCode.WrongTotal, sheet.PlaceOf(line), $"the totals row says {total:#,0.###}, and the rows add up to {sum:#,0.###}");
            }
            else
            {
                table.Problems.Add(ProblemCode.NotData, sheet.PlaceOf(line), $"the {what} is not read");
            }
        }
    }

    /// <summary>A lone phrase. A lone date or name is more likely a row that was cut short.</summary>
    private static bool IsFootnote(Line line) => line.Filled.ToList() is [var text, ..] cells
        && (cells.Count == 1 || cells.All(cell => Words.Plain(cell).Contains(':', StringComparison.Ordinal)))
        && !char.IsDigit(text[0]) && Words.Plain(text).AsSpan().ContainsAny(" :#*");

    [GeneratedRegex(@"(?i)(?<![a-z])(kgs?|kilograms?|m3|lbs?|met(re|er)s|miles)(?![a-z])|千克|公斤|万吨|万元|立方|单位\W*[方米]")]
    private static partial Regex OtherUnit();

    /// <summary>A unit in a title may apply to any column, so it is neither used nor passed over.</summary>
    private void NoteTitle(Line line)
    {
        var title = string.Join(' ', line.Filled);
        if (OtherUnit().Match(Words.Plain(title)) is { Success: true } unit
            && table.Header.Fields.All(field => field.Heading.PerOurs == 1 && field.Heading.Remark.Length == 0))
        {
            table.Problems.Add(ProblemCode.UnknownUnit, sheet.PlaceOf(line), $"the title speaks of '{unit.Value}', and the header does not");
        }
        else if (!title.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
        {
            table.Problems.Add(ProblemCode.NotData, sheet.PlaceOf(line), $"the title {Words.Quote(title)} is not read");
        }
    }

    /// <summary>A word for a total among figures and dates; or at the end, figures alone that do add up.</summary>
    private bool IsTotal(Line line, bool isLast)
    {
        if (!isLast && !Array.Exists(line.Cells, cell => cell.Length is > 1 and < 14 && "TtGgSs合总小共汇".Contains(cell[0], StringComparison.Ordinal)
            && !char.IsAsciiDigit(cell[^1])))
        {
            return false;
        }

        var words = line.Filled.Where(cell => !Words.MeansNothing(cell) && !Numeral.Of(cell).IsNumber && WrittenDate.Of(cell).DayFirst is null)
            .ToList();
        return words is [var word]
            ? TotalWords.Contains(Words.Key(word)) && sites?.Find(word) is null
            : isLast && line.Filled.Count() == 1 && WeightIn(line) is { } total && Agrees(total);
    }

    // Totals are often rounded.
    private bool Agrees(double total) => Math.Abs(total - sum) <= 0.5;

    private double? WeightIn(Line line) =>
        weight is null ? null : new Row(table, line, new ProblemList()).Number("", weight.Index, Quantity.Weight, 1, double.MinValue, double.MaxValue);
}
