namespace CwPipeline.Reporting.Outputs;

/// <summary>A column of a table or a worksheet.</summary>
/// <param name="Title">In English.</param>
/// <param name="IsShown">False on a day that does not use the rule that it shows.</param>
internal sealed record Column<TRow>(string Title, Func<TRow, object?> Cell, bool IsShown = true);
