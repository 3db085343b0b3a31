using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>A column of weights in an export, with their unit.</summary>
/// <param name="Divisor">1 for tonnes, and 1,000 for kilograms.</param>
/// <param name="IsStated">Whether the header names the unit. Otherwise it was judged by the figures.</param>
internal sealed record WeightColumn(TicketCell Cell, double Divisor, bool IsStated)
{
    public bool IsPercentage { get; } = WeightUnits.IsPercentage(Cell.Header);

    /// <summary>Whether it is the sum of other columns, as in "Total Deduction".</summary>
    public bool IsTotal { get; } = OtherRows.HasTotalWord(Cell.Header) || Cell.Header.Contains('总', StringComparison.Ordinal);

    /// <summary>Weights that have no unit are kilograms if no truck could carry half of them as tonnes.</summary>
    /// <param name="like">The column whose unit it shares unless it names its own, as a deduction is too small to be judged.</param>
    public static WeightColumn Of(TicketCell cell, WeightSample sample, WeightColumn? like, ProblemList problems)
    {
        var (sheet, stated, sizes) = (sample.Sheet, WeightUnits.In(cell.Header), sample.Sizes(cell));
        var place = sheet.PlaceOf(sheet.Header);
        if (WeightUnits.IsOtherInHeader(cell.Header)
            || (stated is null && sheet.TitleRows.Any(line => WeightUnits.IsOtherInTitle(string.Join(' ', line.NonEmptyCells)))))
        {
            problems.Add(ProblemCode.UnknownUnit, place, $"{InputText.Quote(cell.Header)} must be in {TicketColumns.Weight.Expected}");
        }

        var large = sizes.Count(size => size > InputLimits.VehicleTonnes);
        var isLarge = large > 0 && (like is not null || 2 * large >= sizes.Count);
        var column = new WeightColumn(cell, stated ?? (isLarge ? WeightUnits.Kilograms : like?.Divisor ?? 1), stated is not null);
        if (column is { IsStated: false, IsPercentage: false, Divisor: WeightUnits.Kilograms } && sizes.Count > 0)
        {
            problems.Add(
                ProblemCode.Assumed, place, $"the column {InputText.Quote(cell.Header)} is read as kilograms; its header may say so, as in net (kg)");
        }

        return column;
    }

    /// <param name="rowDivisor">The unit that the row names in another column, if any.</param>
    public decimal? Tonnes(Row row, double? rowDivisor) => (decimal?)row.Number(
        Cell.Name, Cell.Index, TicketColumns.Weight, IsStated ? Divisor : rowDivisor ?? Divisor, -InputLimits.Tonnes, InputLimits.Tonnes);
}
