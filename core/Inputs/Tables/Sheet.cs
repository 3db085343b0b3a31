using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>A file's rows, with its header found among them.</summary>
internal sealed record Sheet(string FileName, char? Separator, IReadOnlyList<Line> TitleRows, Line Header, IReadOnlyList<Line> Body)
{
    private const int MaxTitleRows = 30;

    /// <summary>The columns that a workbook hides.</summary>
    public IReadOnlyList<int> HiddenColumns { get; init; } = [];

    /// <summary>Finds the table in a file. If there is none, records the problem and returns null.</summary>
    /// <param name="score">How much a line looks like the header.</param>
    public static Sheet? Read(NamedFile file, Settings settings, Func<Line, int> score, ProblemList problems)
    {
        try
        {
            return Pick(file.Name, WorkbookLines.IsWorkbook(file) ? WorkbookLines.Grids(file) : TextGrids(file, settings, problems), score, problems);
        }
        catch (UnreadableFileException error)
        {
            error.AddTo(problems, file.Name);
            return null;
        }
    }

    /// <summary>Picks the candidate reading whose first rows hold the best-scoring header, and splits it at that header.</summary>
    public static Sheet Pick(string fileName, IEnumerable<Grid> grids, Func<Line, int> score, ProblemList problems)
    {
        var readings = grids.Select(grid => (Grid: grid, Best: BestHeader(grid, score))).ToList();
        var (grid, (header, best)) = readings
            .OrderByDescending(reading => (reading.Best.Score, !reading.Grid.IsHidden, reading.Best.Line?.Width ?? 0)).FirstOrDefault();
        foreach (var other in readings.Where(other => other.Grid.Separator is null && other.Grid != grid && other.Best.Line is not null))
        {
            problems.Add(
                other.Best.Score == best ? ProblemCode.DuplicateTable : ProblemCode.NotData,
                fileName,
                $"{other.Grid.Title} {(other.Best.Score == best ? $"holds the same table as '{grid.Name}'" : "is not read")}");
        }

        var lines = grid?.Lines.Take(InputLimits.Rows + 1).ToList();
        var at = lines?.FindIndex(line => line.Number == header?.Number) ?? -1;
        if (at < 0 || lines!.Count > InputLimits.Rows)
        {
            throw at < 0
                ? new UnreadableFileException(ProblemCode.DamagedFile, null, "the file is empty; it needs a header row")
                : new UnreadableFileException(ProblemCode.OverLimit, null, $"it has over {InputLimits.Rows:N0} rows");
        }

        ReportWhatIsNotSeen(fileName, grid!, lines[(at + 1)..], problems);
        return new Sheet(fileName, grid!.Separator, lines[..at], lines[at], lines[(at + 1)..]) { HiddenColumns = grid.HiddenColumns };
    }

    /// <summary>The line that looks most like the header. It is null if the grid is empty.</summary>
    public static (Line? Line, int Score) BestHeader(Grid grid, Func<Line, int> score) =>
        FirstLines(grid).Select(line => (Line: (Line?)line, Score: score(line))).OrderByDescending(line => line.Score).FirstOrDefault();

    public string PlaceOf(Line line) => $"{FileName}, row {line.Number}";

    private static IEnumerable<Grid> TextGrids(NamedFile file, Settings settings, ProblemList problems) =>
        TextEncoding.Decode(file.Content, TextEncoding.Detect(file.Content, settings, file.Name, problems)) is var text
        && text.AsSpan().TrimStart() is ['<', '?' or '!' or 'h' or 'H' or 't' or 'T' or 'm', ..]
            ? throw new UnreadableFileException(ProblemCode.DamagedFile, null, "the file is a web page or XML; open it, and save it as xlsx")
            : CsvLines.Grids(text);

    /// <summary>Reports what a person who looks at the sheet would miss: hidden data, and formulas without a fresh result.</summary>
    private static void ReportWhatIsNotSeen(string fileName, Grid grid, List<Line> body, ProblemList problems)
    {
        if (grid.Fault is { Code.IsError: true } error)
        {
            throw error;
        }

        grid.Fault?.AddTo(problems, fileName);
        if (grid.IsHidden)
        {
            problems.Add(ProblemCode.Hidden, fileName, $"the table is read from {grid.Title}");
        }

        if (body.FindAll(line => line.IsHidden) is [var first, .. var others])
        {
            problems.Add(ProblemCode.Hidden, $"{fileName}, row {first.Number}", others.Count == 0
                ? "the row is hidden or filtered out, and is read all the same"
                : $"this row and {others.Count:N0} more are hidden or filtered out, and are read all the same");
        }
    }

    /// <summary>The lines that could be the header. A wrong separator can cause quoting errors, which only cut this candidate short.</summary>
    private static List<Line> FirstLines(Grid grid)
    {
        List<Line> lines = [];
        try
        {
            foreach (var line in grid.Lines.Take(MaxTitleRows + 1))
            {
                lines.Add(line);
            }
        }
        catch (UnreadableFileException)
        {
        }

        return lines;
    }
}
