using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>A file's rows, with its header found among them.</summary>
/// <param name="TitleRows">Title rows.</param>
internal sealed record Sheet(string FileName, char? Separator, IReadOnlyList<Line> TitleRows, Line Header, IReadOnlyList<Line> Body)
{
    private const int MaxTitleRows = 30;

    /// <summary>Finds the table in a file. If there is none, records the problem and returns null.</summary>
    /// <param name="score">How much a line looks like the header.</param>
    public static Sheet? Read(NamedFile file, Func<Line, int> score, ProblemList problems)
    {
        try
        {
            return Pick(file.Name, WorkbookLines.IsWorkbook(file) ? WorkbookLines.Grids(file) : TextGrids(file, problems), score, problems);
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
        var readings = grids.Select(grid => (Grid: grid, Best: FirstLines(grid).Select(line => (Line: line, Score: score(line)))
            .OrderByDescending(line => line.Score).FirstOrDefault())).ToList();
        var (grid, (header, best)) = readings.OrderByDescending(reading => (reading.Best.Score, reading.Best.Line?.Width ?? 0)).FirstOrDefault();
        foreach (var other in readings.Where(other => other.Grid.Separator is null && other.Grid != grid && other.Best.Line is not null))
        {
            problems.Add(
                other.Best.Score == best ? ProblemCode.DuplicateTable : ProblemCode.NotData,
                fileName,
                $"the sheet '{other.Grid.Name}' {(other.Best.Score == best ? $"holds the same table as '{grid.Name}'" : "is not read")}");
        }

        var lines = grid?.Lines.Take(InputLimits.Rows + 1).ToList();
        var at = lines?.FindIndex(line => line.Number == header?.Number) ?? -1;
        return at < 0 ? throw new UnreadableFileException(ProblemCode.DamagedFile, null, "the file is empty; it needs a header row")
            : lines!.Count > InputLimits.Rows
                ? throw new UnreadableFileException(ProblemCode.OverLimit, null, $"it has over {InputLimits.Rows:N0} rows")
            : new Sheet(fileName, grid!.Separator, lines[..at], lines[at], lines[(at + 1)..]);
    }

    public string PlaceOf(Line line) => $"{FileName}, row {line.Number}";

    private static IEnumerable<Grid> TextGrids(NamedFile file, ProblemList problems)
    {
        var encoding = TextEncoding.Detect(file.Content);
        var text = TextEncoding.Decode(file.Content, encoding);
        if (encoding == TextEncoding.Gbk)
        {
            problems.Add(ProblemCode.ReadAsGbk, file.Name, "it is not UTF-8, and is read as GBK");
        }

        return CsvLines.Grids(text);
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
