using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Trimmed cells, with the row number that the user's editor shows.</summary>
/// <param name="IsTyped">In a workbook, which cells hold a number and not its text.</param>
internal sealed record Line(int Number, string[] Cells, bool[]? IsTyped = null)
{
    public IEnumerable<string> Filled => Cells.Where(cell => cell.Length > 0);

    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
}

/// <summary>One way to see a file as rows: a workbook's sheet, or text split at one separator.</summary>
/// <param name="Separator">Null for a sheet.</param>
/// <param name="Lines">Without the empty ones. Text is split only as far as it is read.</param>
internal sealed record Grid(string Name, char? Separator, IEnumerable<Line> Lines);

internal sealed class UnreadableFileException(ProblemCode code, int? row, string cause) : Exception(cause)
{
    public ProblemCode Code => code;

    public int? Row => row;

    public void AddTo(ProblemList problems, string fileName) => problems.Add(code, row is null ? fileName : $"{fileName}, row {row}", Message);
}
