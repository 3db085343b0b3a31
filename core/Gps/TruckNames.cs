using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;

namespace CwPipeline.Core.Gps;

/// <summary>Names the truck of a trace that has no column for it.</summary>
internal static partial class TruckNames
{
    private static readonly Column Truck = Columns.Trace.Single(column => column.Name == "truck");

    /// <summary>From a title such as "Device: red-1", or else from the sheet, or else from the file.</summary>
    /// <param name="sheetName">Null unless the workbook has several traces.</param>
    public static string Default(string fileName, string? sheetName, IEnumerable<Line> titles) =>
        titles.Select(InTitle).FirstOrDefault(name => name is not null)
        ?? (sheetName is null || PageOrDate().IsMatch(sheetName) ? Path.GetFileNameWithoutExtension(fileName) : sheetName);

    private static string? InTitle(Line title) =>
        title.NonEmptyCells.SelectMany(cell => cell.Split([':', '：'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .ToList() is [var label, var name, ..] && Truck.Match(HeaderText.Of(label)) is not null && !InputText.IsNoValue(name)
            ? name
            : null;

    /// <summary>Such sheets continue one truck's trace.</summary>
    [GeneratedRegex(@"(?i)^((sheet|page|day|tabelle|feuil|hoja|工作表) ?[0-9]*|([0-9]{4}[-.年])?[0-9]{1,2}[-.月][0-9]{1,2}日?)$")]
    private static partial Regex PageOrDate();
}
