using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>A column of weights in an export, with their unit.</summary>
/// <param name="Divisor">1 for tonnes, and 1,000 for kilograms.</param>
/// <param name="IsStated">Whether the header names the unit. Otherwise it was judged by the figures.</param>
internal sealed partial record WeightColumn(TicketCell Cell, double Divisor, bool IsStated)
{
    public const double Kilograms = 1000;
    private const int RowsToJudge = 200;

    /// <summary>The decimal mark that the column implies: no scale shows grams, and no truck weighs thousands of tonnes.</summary>
    public char? ImpliedMark { get; private init; }

    public bool IsPercentage => Percent().IsMatch(Cell.Header);

    /// <summary>Weights that have no unit are kilograms if no truck could carry most of them as tonnes.</summary>
    /// <param name="like">The column whose unit it shares unless it names its own, as a deduction is too small to be judged.</param>
    public static WeightColumn Of(TicketCell cell, Sheet sheet, WeightColumn? like, ProblemList problems)
    {
        var (header, place) = (InputText.Normalize(cell.Header).Replace("过磅", "", StringComparison.Ordinal), sheet.PlaceOf(sheet.Header));
        var figures = sheet.Body.Where(line => cell.Index < line.Cells.Length)
            .Select(line => (Text: line.Cells[cell.Index], Number: Parse(line, cell.Index)))
            .Where(figure => figure.Number is { IsNumber: true, Unit: "" } && figure.Number.WithPoint != 0).Take(RowsToJudge).ToList();
        var sizes = figures.Where(figure => !IsAmbiguous(figure.Number)).Select(figure => figure.Number.WithPoint ?? figure.Number.WithComma).ToList();
        double? stated = KilogramWord().IsMatch(header) ? Kilograms : TonneWord().IsMatch(header) ? 1 : null;
        var title = InputText.Normalize(string.Join(' ', sheet.TitleRows.SelectMany(line => line.NonEmptyCells)));
        if (OtherUnit().IsMatch(header) || (stated is null && OtherUnit().IsMatch(title)))
        {
            problems.Add(ProblemCode.UnknownUnit, place, $"{InputText.Quote(cell.Header)} must be in {TicketColumns.Weight.Expected}");
        }

        var isLarge = 2 * sizes.Count(size => Math.Abs(size!.Value) > InputLimits.VehicleTonnes) > sizes.Count;
        var divisor = stated ?? (isLarge ? Kilograms : like?.Divisor ?? 1);
        if (stated is null && divisor == Kilograms && !Percent().IsMatch(header))
        {
            problems.Add(
                ProblemCode.Assumed, place, $"the column {InputText.Quote(cell.Header)} is read as kilograms; its header may say so, as in net (kg)");
        }

        return new WeightColumn(cell, divisor, stated is not null)
        {
            ImpliedMark = figures.Find(figure => IsAmbiguous(figure.Number)).Text is not { } text ? null
                : text.Contains('.', StringComparison.Ordinal) == (divisor == 1) ? '.' : ',',
        };
    }

    /// <param name="rowDivisor">The unit that the row names in another column, if any.</param>
    public decimal? Tonnes(Row row, double? rowDivisor) => (decimal?)row.Number(
        InputText.Quote(Cell.Header), Cell.Index, TicketColumns.Weight, IsStated ? Divisor : rowDivisor ?? Divisor, -InputLimits.Tonnes,
        InputLimits.Tonnes);

    private static ParsedNumber Parse(Line line, int at) =>
        line.IsNumeric?[at] == true ? ParsedNumber.Of(line.Cells[at]) with { WithComma = null } : ParsedNumber.Of(line.Cells[at]);

    private static bool IsAmbiguous(ParsedNumber number) => number is { WithPoint: { } point, WithComma: { } comma } && point != comma;

    [GeneratedRegex("(?i)kgs?(?![a-z])|kilo|千克|公斤")]
    private static partial Regex KilogramWord();

    [GeneratedRegex("(?i)(?<![a-z'])(m?t|tons?|tonnes?)(?![a-z])|[吨噸]")]
    private static partial Regex TonneWord();

    [GeneratedRegex(
        @"(?i)lbs?(?![a-z])|pounds|(short|long|us) ?tons?|(?<![a-z])(cwt|g|grams|qtl|quintals?|m3|yd3|cbm)(?![a-z0-9])|cubic|volume|[万萬][吨噸]|立方|方量" +
        @"|[(:]\s*[磅斤克方](?!\p{Lo})")]
    private static partial Regex OtherUnit();

    [GeneratedRegex("(?i)[%％率]|percent|pct|rate")]
    private static partial Regex Percent();
}
