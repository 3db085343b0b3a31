using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Turns the rows of one trace table into fixes.</summary>
internal sealed class TraceRows
{
    /// <summary>The scales in which trackers write coordinates as whole numbers, the most usual first.</summary>
    private static readonly double[] Scales = [1e6, 1e7, 1e5, 3.6e6];

    private static readonly string[] FreeTextHeaders = ["address", "location", "place", "name", "attributes", "地址", "位置"];

    private readonly Table table;
    private readonly string defaultTruck;
    private readonly Traces traces;
    private readonly TraceTimes times;
    private readonly FixQuality quality;
    private readonly Datum datum;
    private readonly double perDegree;
    private readonly bool mayShiftColumns;

    /// <param name="sheet">The file's first rows. Its header has no cells if the file has none.</param>
    public TraceRows(Sheet sheet, Header header, string defaultTruck, TraceContext context, Traces traces, ProblemList problems)
    {
        var settings = context.Settings with { DateOrder = TraceTimes.DateOrder(new Table(sheet, header, context.Settings, problems), context) };
        (table, this.defaultTruck, this.traces) = (new Table(sheet, header, settings, problems), defaultTruck, traces);
        (times, quality) = (new TraceTimes(table, context), new FixQuality(table, settings.Gps));
        (datum, perDegree) = (Coordinates.DatumOf(table, settings.Gps.Datum) ?? Datum.Wgs84, FindScale(context.Sites));
        mayShiftColumns = sheet.Header.Cells.Take(header.Fields.Max(field => field.Index))
            .Any(cell => FreeTextHeaders.Any(InputText.Key(cell).Contains));
    }

    public void Add(Line line)
    {
        var row = new Row(table, line, traces.Skipped);
        if (quality.IsMarkedBad(row))
        {
            traces.MarkedBad++;
            return;
        }

        var truck = table.Header["truck"] is null ? defaultTruck : row.Text("truck");
        var (time, point) = (times.Read(row), Coordinates.Read(row, DatumOf(row), perDegree));
        if (truck.Contains('\uFFFD', StringComparison.Ordinal))
        {
            row.Reject(ProblemCode.UnknownEncoding, "the truck's name is not in the encoding that the file began with");
        }

        // Some exports leave an address unquoted. That is harmless after the columns that are read, unlike a decimal comma in one of them.
        if (table.Sheet.Header.Cells.Length is > 0 and var width && line.Width > width
            && (mayShiftColumns || (IsWholeDegrees(row, "lat") && IsWholeDegrees(row, "lon"))))
        {
            row.Reject(ProblemCode.RaggedRow, $"the row has more cells than the header's {width}");
        }

        if (row.IsRejected)
        {
            traces.SkippedRows++;
        }
        else if (quality.IsStale(row))
        {
            traces.Stale++;
        }
        else
        {
            traces.Add(truck, row.OptionalText("fleet"), time!.Value, point!.Value);
        }
    }

    private bool IsWholeDegrees(Row row, string column) => perDegree == 1 && int.TryParse(row.OptionalText(column), out _);

    private Datum DatumOf(Row row)
    {
        if (row.OptionalText("datum") is not { } name)
        {
            return datum;
        }

        var named = Coordinates.DatumIn(InputText.Key(name)) ?? (InputText.Key(name) == "gps" ? Datum.Wgs84 : null);
        if (named is null)
        {
            row.Reject(ProblemCode.UnknownUnit, $"datum is {InputText.Quote(name)}, and must be wgs84 or gcj02");
        }

        return named ?? datum;
    }

    /// <summary>1 for degrees. For large whole numbers, the scale that puts the trace nearest to the sites.</summary>
    private double FindScale(IReadOnlyList<GeoPoint> sites)
    {
        var sample = table.Sheet.Body.Select(line => (North: Whole(line, "lat"), East: Whole(line, "lon")))
            .Where(point => Math.Max(Math.Abs(point.North), Math.Abs(point.East)) > 100_000).ToList();
        if (sample.Count <= table.Sheet.Body.Count / 2)
        {
            return 1;
        }

        var (north, east) = sample[sample.Count / 2];
        var scale = Scales.Where(each => Math.Abs(north) <= 90 * each && Math.Abs(east) <= 180 * each).DefaultIfEmpty(1)
            .MinBy(each => sites.Select(site => Earth.Km(site, new GeoPoint(north / each, east / each))).DefaultIfEmpty().Min());
        table.Problems.Add(ProblemCode.Assumed, table.FileName, $"lat and lon are read as degrees times {scale:N0}; otherwise give decimal degrees");
        return scale;

        double Whole(Line line, string column) =>
            long.TryParse(line.Cells.ElementAtOrDefault(table.Header[column]!.Index), out var whole) ? whole : 0;
    }
}
