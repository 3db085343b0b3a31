using System.Text;
using CsvHelper;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Core.Gps;

/// <summary>
/// Reads one GPS file: text, a workbook or GPX. The format, encoding and header are detected from a sample at its start, and text is then
/// streamed.
/// </summary>
/// <param name="name">The file's name, for messages. It also names the truck if the file does not.</param>
internal sealed class TraceReader(string path, string name, TraceContext context, Traces traces)
{
    private const int SampleBytes = 256 << 10;

    /// <summary>The <see cref="Table.Score"/> of a header with a time and both coordinates.</summary>
    private const int CompleteScore = 6;

    private readonly ColumnMapping mapping =
        context.Settings.Gps.Columns is { } columns ? ColumnMapping.Parse(columns, Columns.Trace)! : ColumnMapping.None;
    private readonly ProblemList problems = new();

    public void Read()
    {
        var (good, bad, listedBefore) = (traces.RowsRead, traces.SkippedRows, traces.Skipped.All.Count);
        try
        {
            using var file = File.OpenRead(path);
            Read(file.Length <= InputLimits.TraceMegabytes << 20
                ? file
                : throw new UnreadableFileException(ProblemCode.OverLimit, null, $"it is over the limit of {InputLimits.TraceMegabytes:N0} MB"));
        }
        catch (UnreadableFileException error)
        {
            error.AddTo(problems, name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException
            or CsvFormatException)
        {
            problems.Add(ProblemCode.DamagedFile, name, $"it cannot be read: {error.Message}");
        }

        problems.ThrowIfAny();
        problems.All.ToList().ForEach(warning => traces.Warnings.Add(warning.Code, warning.Place, warning.Cause));
        (good, bad) = (traces.RowsRead - good, traces.SkippedRows - bad);
        if (good + bad == 0)
        {
            traces.Warnings.Add(ProblemCode.NotData, name, "it holds no point");
        }
        else if (good <= bad)
        {
            var examples = traces.Skipped.All.Skip(listedBefore).Take(5).ToList();
            var advice = examples.Exists(problem => problem.Code == ProblemCode.AmbiguousDate) ? "; give --date-order dmy or mdy" : "";
            throw new BadInputException(
                string.Join('\n', examples.Select(problem => $"{problem}").Append($"{name}: most rows cannot be read{advice}")));
        }
    }

    /// <summary>Ends a quoted cell at the end of its line, so that one stray quote does not swallow the rest of the file.</summary>
    private static CsvReaderOptions Lenient(char separator) =>
        CsvLines.Options(separator) with { OnMalformedRecord = null, AllowLineBreaksInQuotes = false, MaxRecordSize = 1 << 20 };

    /// <summary>Columns that are lined up with spaces have any number of them in between.</summary>
    private static IEnumerable<Line> Split(char separator, Func<CsvReader> open) =>
        separator == ' ' ? CsvLines.Lines(open).Select(line => line with { Cells = [.. line.NonEmptyCells] }) : CsvLines.Lines(open);

    private void Read(FileStream file)
    {
        var sample = new byte[Math.Min(file.Length, SampleBytes)];
        file.ReadExactly(sample);
        file.Position = 0;
        if (WorkbookLines.IsWorkbook(new NamedFile(name, sample)))
        {
            ReadWorkbook(WorkbookLines.Grids(InputFiles.Read(path)).FindAll(grid => grid.Lines.Any()));
            return;
        }

        var stated = context.Settings with { Encoding = GpxReader.DeclaredCodePage(sample) ?? context.Settings.Encoding };
        var encoding = TextEncoding.Detect(sample, stated, name, problems);
        var text = encoding.GetString(sample).TrimStart('\uFEFF');
        if (text.TrimStart().StartsWith('<'))
        {
            using var xml = new StreamReader(file, encoding, leaveOpen: true);
            new GpxReader(name, context.Settings.Gps.Datum, traces).Read(xml);
        }
        else if (!string.IsNullOrWhiteSpace(text))
        {
            ReadText(file, file.Length > sample.Length ? text[..(text.LastIndexOfAny(['\n', '\r']) + 1)] : text, encoding);
        }
    }

    private void ReadText(FileStream file, string sample, Encoding encoding)
    {
        // Spaces also stand inside cells, so they separate only where nothing else does.
        var grids = CsvLines.Separators.Select(GridOf).ToList();
        var start = Sheet.Pick(name, grids.Exists(HasHeader) || !HasHeader(GridOf(' ')) ? grids : [GridOf(' ')], Score, problems);
        var options = Lenient(start.Separator!.Value) with { Encoding = encoding == Encoding.UTF8 ? null : encoding };
        ReadRows(start, Split(start.Separator.Value, () => CsvReader.Create(file, options, leaveOpen: true)), sheetName: null);

        Grid GridOf(char mark) => new("", mark, Split(mark, () => CsvReader.FromText(sample, Lenient(mark))));
    }

    /// <summary>Tracking systems give each truck a sheet.</summary>
    private void ReadWorkbook(List<Grid> sheets)
    {
        var read = sheets.FindAll(grid => HasHeader(grid) && !grid.IsHidden) is [_, ..] visible ? visible : [.. sheets.Take(1)];
        foreach (var grid in sheets.Except(read))
        {
            problems.Add(ProblemCode.NotData, name, $"{grid.Title} is not read");
        }

        foreach (var grid in read)
        {
            var sheet = Sheet.Pick(read.Count > 1 ? $"{name}, sheet {InputText.Quote(grid.Name)}" : name, [grid], Score, problems);
            ReadRows(sheet, [sheet.Header, .. sheet.Body], read.Count > 1 ? grid.Name : null);
        }
    }

    private bool HasHeader(Grid grid) => Sheet.BestHeader(grid, Score) is { Line: { } line, Score: >= CompleteScore }
        && !new Header(mapping.AsHeader(line), Columns.Trace).Missing.Any();

    private int Score(Line line) => line.Width > 200 ? 0 : Table.Score(mapping.AsHeader(line), Columns.Trace);

    private void ReadRows(Sheet sheet, IEnumerable<Line> lines, string? sheetName)
    {
        var header = new Header(mapping.AsHeader(sheet.Header), Columns.Trace);
        if ((mapping.FirstUnmatched(header) ?? header.Missing.FirstOrDefault()?.Name) is { } missing)
        {
            problems.Add(ProblemCode.MissingColumn, sheet.PlaceOf(sheet.Header),
                $"there is no column {InputText.Quote(missing)}; say which is which with --columns, as {TraceOptions.ColumnsExample}");
            return;
        }

        var hasHeader = !ParsedNumber.Of(sheet.Header.Cells[header["lat"]!.Index]).IsNumber;
        var withUnits = hasHeader ? UnitsRow.MergeIntoHeader(sheet, header) : null;
        var firstDataRow = withUnits is not null ? sheet.Body[0].Number + 1 : sheet.Header.Number + (hasHeader ? 1 : 0);

        // Without a header the first line is data, and says nothing about the columns.
        sheet = withUnits ?? (hasHeader ? sheet : sheet with { Header = new Line(sheet.Header.Number, []), Body = [sheet.Header, .. sheet.Body] });
        var rows = new TraceRows(sheet, header, TruckNames.Default(name, sheetName, sheet.TitleRows), context, traces, problems);
        foreach (var line in lines.Where(line => line.Number >= firstDataRow).TakeWhile(_ => problems.ErrorCount == 0))
        {
            rows.Add(line);
        }
    }
}
