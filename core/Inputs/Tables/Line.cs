using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Trimmed cells, with the row number that the user's editor shows.</summary>
/// <param name="IsNumeric">For a workbook, which cells are stored as numbers and not as text. Null for a text file.</param>
internal sealed record Line(int Number, string[] Cells, bool[]? IsNumeric = null)
{
    /// <summary>For a workbook, the words that each cell's number format shows beside its value, such as kg. Null if no cell has any.</summary>
    public string?[]? FormatWords { get; init; }

    /// <summary>For a workbook, each whole number as its format shows it, if that adds a leading 0 or +. Null if no cell has such a format.</summary>
    public string?[]? ShownDigits { get; init; }

    public bool IsHidden { get; init; }

    public IEnumerable<string> NonEmptyCells => Cells.Where(cell => cell.Length > 0);

    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
}

/// <summary>One candidate reading of a file as rows: a sheet of a workbook, or text split at one separator.</summary>
/// <param name="Separator">Null for a sheet.</param>
/// <param name="Lines">The lines that are not empty. Text is split lazily.</param>
internal sealed record Grid(string Name, char? Separator, IEnumerable<Line> Lines)
{
    public bool IsHidden { get; init; }

    public IReadOnlyList<int> HiddenColumns { get; init; } = [];

    /// <summary>What is wrong with a sheet's formulas. It matters only if the sheet is read.</summary>
    public UnreadableFileException? Fault { get; init; }

    public string Title => $"the {(IsHidden ? "hidden " : "")}sheet '{Name}'";
}

/// <summary>A problem that stops one file from being read. Readers catch it and add it to their <see cref="ProblemList"/>.</summary>
internal sealed class UnreadableFileException(ProblemCode code, int? row, string cause) : Exception(cause)
{
    public ProblemCode Code => code;

    public int? Row => row;

    public void AddTo(ProblemList problems, string fileName) => problems.Add(code, row is null ? fileName : $"{fileName}, row {row}", Message);
}
