using System.Text;
using CsvHelper;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>
/// Reads one GPS file: CSV, xlsx or GPX. The format, encoding and header are detected from a sample at its start, and text is then
/// streamed.
/// </summary>
/// <param name="name">The file's name, for messages. It also names the truck if the file does not.</param>
internal sealed class TraceReader(string path, string name, Settings settings, Traces traces)
{
    private const int SampleBytes = 256 << 10;

    private readonly ColumnMapping mapping = settings.Gps.Columns is { } columns ? ColumnMapping.Parse(columns)! : ColumnMapping.None;
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone);
    private readonly ProblemList problems = new();

    public void Read()
    {
        var (good, bad, listedBefore) = (traces.Count + traces.WithoutPosition, traces.SkippedRows, traces.Skipped.All.Count);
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
        (good, bad) = (traces.Count + traces.WithoutPosition - good, traces.SkippedRows - bad);
        if (good <= bad)
        {
            var examples = traces.Skipped.All.Skip(listedBefore).Take(5).Select(problem => $"{problem}");
            throw new BadInputException(
                string.Join('\n', examples.Append(bad == 0 ? $"{name}: it holds no point" : $"{name}: most rows cannot be read")));
        }
    }

    private void Read(FileStream file)
    {
        var sample = new byte[Math.Min(file.Length, SampleBytes)];
        file.ReadExactly(sample);
        file.Position = 0;
        if (WorkbookLines.IsWorkbook(new NamedFile(name, sample)))
        {
            var sheet = Sheet.Pick(name, WorkbookLines.Grids(InputFiles.Read(path)), Score, problems);
            ReadRows(sheet, [sheet.Header, .. sheet.Body]);
            return;
        }

        var encoding = TextEncoding.Detect(sample);
        var text = encoding.GetString(sample).TrimStart('\uFEFF');
        if (text.TrimStart().StartsWith('<'))
        {
            new GpxReader(name, settings.Gps.Datum, traces).Read(file);
            return;
        }

        text = file.Length > sample.Length ? text[..(text.LastIndexOfAny(['\n', '\r']) + 1)] : text;
        var grids = CsvLines.Separators.Select(mark => new Grid("", mark, CsvLines.Lines(() => CsvReader.FromText(text, Lenient(mark)))));
        var start = Sheet.Pick(name, grids, Score, problems);
        var options = Lenient(start.Separator!.Value) with { Encoding = encoding == Encoding.UTF8 ? null : encoding };
        ReadRows(start, CsvLines.Lines(() => CsvReader.Create(file, options, leaveOpen: true)));
    }

    /// <summary>Ends a quoted cell at the end of its line, so that one stray quote does not swallow the rest of the file.</summary>
    private static CsvReaderOptions Lenient(char separator) =>
        CsvLines.Options(separator) with { OnMalformedRecord = null, AllowLineBreaksInQuotes = false, MaxRecordSize = 1 << 20 };

    private int Score(Line line) => line.Width > 200 ? 0 : Table.Score(mapping.AsHeader(line), Columns.Trace);

    private void ReadRows(Sheet sheet, IEnumerable<Line> lines)
    {
        var (header, place) = (new Header(mapping.AsHeader(sheet.Header), Columns.Trace), sheet.PlaceOf(sheet.Header));
        if ((mapping.FirstUnmatched(header) ?? header.Missing.FirstOrDefault()?.Name) is { } missing)
        {
            problems.Add(ProblemCode.MissingColumn, place,
                $"there is no column {InputText.Quote(missing)}; say which is which with --columns, as {ColumnMapping.Example}");
            return;
        }

        var table = new Table(sheet, header, settings.DecimalMark, problems);
        var datum = Coordinates.DatumOf(table, settings.Gps.Datum);
        var firstDataRow = sheet.Header.Number + (ParsedNumber.Of(sheet.Header.Cells[header["lat"]!.Index]).IsNumber ? 0 : 1);
        foreach (var line in lines.Where(line => line.Number >= firstDataRow && problems.ErrorCount == 0))
        {
            var row = new Row(table, line, traces.Skipped);
            var truck = header["truck"] is null ? Path.GetFileNameWithoutExtension(name) : row.Text("truck");
            var (time, point) = (row.Time("time", zone, "date"), Coordinates.Read(row, datum ?? Datum.Wgs84));
            if (truck.Contains('\uFFFD', StringComparison.Ordinal))
            {
                row.Reject(ProblemCode.UnknownEncoding, "the truck's name is not in the encoding that the file began with");
            }

            // A row's width can be checked only against a real header, and not in a file whose first line is data.
            if (firstDataRow > sheet.Header.Number && line.Width > sheet.Header.Cells.Length)
            {
                row.Reject(ProblemCode.RaggedRow, $"the row has more cells than the header's {sheet.Header.Cells.Length}");
            }

            if (row.IsRejected)
            {
                traces.SkippedRows++;
            }
            else
            {
                traces.Add(truck, row.OptionalText("fleet"), time!.Value, point!.Value);
            }
        }
    }
}
