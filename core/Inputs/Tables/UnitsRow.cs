using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>A row under the header that gives the columns' units, as in <c>,,kg</c> under <c>date,site,weight</c>.</summary>
internal static class UnitsRow
{
    /// <summary>The sheet with those units in its header's brackets, where they are read like any other. Null if it has no such row.</summary>
    public static Sheet? MergeIntoHeader(Sheet sheet, Header header)
    {
        if (sheet.Body is not [var row, ..] || !(NamesAUnit(row, header) || NamesNone(row, header))
            || row.NonEmptyCells.Any(cell => ParsedNumber.Of(cell).IsNumber || ParsedDate.Of(cell).Either is not null))
        {
            return null;
        }

        var cells = sheet.Header.Cells.ToArray();
        foreach (var field in header.Fields.Where(field => field.Column is { Quantity: not null } or { HoldsTimes: true }))
        {
            var unit = InputText.Normalize(row.Cells.ElementAtOrDefault(field.Index) ?? "").Trim('(', ')', '[', ']');
            cells[field.Index] += InputText.IsNoValue(unit) ? "" : $" ({unit})";
        }

        return sheet with { Header = sheet.Header with { Cells = cells }, Body = [.. sheet.Body.Skip(1)] };
    }

    private static bool NamesAUnit(Line row, Header header) =>
        header.Fields.Any(field => IsUnitFor(field.Column, row.Cells.ElementAtOrDefault(field.Index) ?? ""));

    /// <summary>A row of dashes. Where every column is optional, it could be data.</summary>
    private static bool NamesNone(Line row, Header header) =>
        header.Columns.Any(column => !column.IsOptional) && row.NonEmptyCells.All(InputText.IsNoValue);

    private static bool IsUnitFor(Column column, string cell) => InputText.Key(cell) is var key && (column.Quantity is { } quantity
        ? quantity.Units.ContainsKey(key) || (quantity.IsMeasure && Quantity.HoldsForeignUnit(key))
            || (quantity == Quantity.Degrees && (cell.Contains('°', StringComparison.Ordinal) || key is "wgs84" or "gcj02" or "bd09"))
        : column.HoldsTimes && ZoneText.Find(cell) is not null);
}
