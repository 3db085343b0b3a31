using CwPipeline.Platform.Files;

namespace CwPipeline.Ingestion.Tables;

/// <summary>A header and its rows, from a CSV file or a workbook.</summary>
internal sealed class Table
{
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Line> lines;

    private Table(string fileName, List<Line> lines, Problems problems)
    {
        (FileName, this.lines, Problems) = (fileName, lines, problems);
        for (var column = 0; column < Header.Count; column++)
        {
            columns.TryAdd(Header[column], column);
        }
    }

    public string FileName { get; }

    public Problems Problems { get; }

    public IReadOnlyList<string> Header => lines[0].Cells;

    public string HeaderPlace => $"{FileName}, row {lines[0].Number}";

    /// <summary>Null, with the problem noted, if the file holds no table.</summary>
    public static Table? Read(NamedFile file, Problems problems)
    {
        try
        {
            var source = file.Name.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) ? WorkbookLines.Read(file) : CsvLines.Read(file);
            var lines = source.Where(line => line.Cells.Any(cell => cell.Length > 0)).Take(InputLimits.Rows + 1).ToList();
            return lines.Count switch
            {
                0 => throw new UnreadableFileException(null, "the file is empty; it needs a header row"),
                > InputLimits.Rows => throw new UnreadableFileException(null, $"the file is over the limit of {InputLimits.Rows:N0} rows"),
                _ => new Table(file.Name, lines, problems),
            };
        }
        catch (UnreadableFileException error)
        {
            problems.Add(error.Row is { } row ? $"{file.Name}, row {row}" : file.Name, error.Message);
            return null;
        }
    }

    public int? ColumnOf(string name) => columns.TryGetValue(name, out var column) ? column : null;

    /// <summary>The rows of a table with named columns; none if the header is wrong.</summary>
    public IEnumerable<Row> Rows(string[] required, params string[] optional)
    {
        string[] known = [.. required, .. optional];
        foreach (var name in Header.Where(name => name.Length > 0).Except(known, StringComparer.OrdinalIgnoreCase))
        {
            // A slip in an optional column's name would otherwise drop a limit without a word.
            if (Spelling.Nearest(name, known.Where(column => ColumnOf(column) is null)) is { } near)
            {
                Problems.Add(HeaderPlace, $"the column '{name}' is unknown; did you mean '{near}'?");
            }
            else
            {
                Problems.Warn(HeaderPlace, $"the column '{name}' is not used");
            }
        }

        var missing = required.Where(name => ColumnOf(name) is null).ToList();
        if (missing.Count > 0)
        {
            Problems.Add(HeaderPlace, $"the header lacks {string.Join(", ", missing.Select(name => $"'{name}'"))}; " +
                $"it needs {string.Join(",", required)}");
        }

        foreach (var name in known.Where(name => Header.Count(cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)) > 1))
        {
            Problems.Add(HeaderPlace, $"the column '{name}' appears twice");
        }

        return missing.Count > 0 ? [] : Rows();
    }

    public IEnumerable<Row> Rows()
    {
        var width = Array.FindLastIndex(lines[0].Cells, cell => cell.Length > 0) + 1;
        foreach (var line in lines.Skip(1))
        {
            var row = new Row(this, line);
            if (Array.FindLastIndex(line.Cells, cell => cell.Length > 0) < width)
            {
                yield return row;
            }
            else
            {
                row.Reject($"the row has more cells than the header's {width}; a comma inside a value needs quotes");
            }
        }
    }
}

/// <summary>Trimmed cells, with the row number that the user's editor shows.</summary>
internal sealed record Line(int Number, string[] Cells);

internal sealed class UnreadableFileException(int? row, string cause) : Exception(cause)
{
    public int? Row => row;
}
