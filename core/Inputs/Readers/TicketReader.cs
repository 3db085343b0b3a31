using System.Text.RegularExpressions;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads weighbridges' exports. Names stay as written, since each service date has its own sites and trucks.</summary>
internal static partial class TicketReader
{
    private const int MaxTextLength = 100;
    private const int RowsToJudgeUnit = 200;

    /// <summary>Scales show steps of 20 kg, and each of the three weights is rounded.</summary>
    private const double ScaleErrorTonnes = 0.06;

    private static readonly string[] Weights = ["net_t", "gross_t", "tare_t"];

    /// <exception cref="BadInputException">If any row of any file cannot be read. None is then used.</exception>
    public static List<Ticket> Read(IReadOnlyList<NamedFile> files, Settings settings, ProblemList problems)
    {
        // Counting lines refuses an oversized export in a moment, where reading it would take a while.
        if (files.Where(file => !WorkbookLines.IsWorkbook(file)).Sum(file => file.Content.AsSpan().Count((byte)'\n')) > 1.01 * InputLimits.Tickets)
        {
            throw TooMany(files[^1]);
        }

        var (zone, tickets) = (TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone), new List<Ticket>());
        foreach (var file in files)
        {
            var table = TableIn(file, settings, problems);
            if (tickets.Count + table?.Sheet.Body.Count > InputLimits.Tickets)
            {
                throw TooMany(file);
            }

            tickets.AddRange((table?.Rows() ?? []).Select(row => ReadRow(row, table!, zone)).OfType<Ticket>());
        }

        problems.ThrowIfAny();
        return tickets;
    }

    private static BadInputException TooMany(NamedFile file) =>
        ProblemCode.OverLimit.ToException(file.Name, $"it is over the limit of {InputLimits.Tickets:N0} tickets at a time");

    private static Table? TableIn(NamedFile file, Settings settings, ProblemList problems)
    {
        if (Sheet.Read(file, settings, line => Table.Score(line, Columns.Tickets), problems) is not { } sheet
            || Table.Of(WithUnit(sheet, settings, problems), Columns.Tickets, settings, problems) is not { } table)
        {
            return null;
        }

        if (table.Header["net_t"] is null && (table.Header["gross_t"] is null || table.Header["tare_t"] is null))
        {
            problems.Add(ProblemCode.MissingColumn, sheet.PlaceOf(sheet.Header), "the header needs net_t, or both gross_t and tare_t");
            return null;
        }

        return table;
    }

    /// <summary>Marks weights that have no unit as kilograms, if no truck could carry them as tonnes.</summary>
    private static Sheet WithUnit(Sheet sheet, Settings settings, ProblemList problems)
    {
        if (Table.Of(sheet with { Body = [.. sheet.Body.Take(RowsToJudgeUnit)] }, Columns.Tickets, settings, new ProblemList()) is not { } sample)
        {
            return sheet;
        }

        var (cells, rows) = (sheet.Header.Cells.ToArray(), sample.Rows().ToList());
        foreach (var field in Weights.Select(column => sample.Header[column]).OfType<Field>()
            .Where(field => field.Match is { Rank: > 0, Bracketed: "", UnitDivisor: 1 }))
        {
            var weights = rows.Select(row => row.OptionalNumber(field.Column.Name, 0, double.MaxValue)).OfType<double>().ToList();
            if (2 * weights.Count(weight => weight > InputLimits.VehicleTonnes) > weights.Count)
            {
                problems.Add(
                    ProblemCode.Assumed, sheet.PlaceOf(sheet.Header),
                    $"the column {InputText.Quote(cells[field.Index])} is read as kilograms; its header may say so, as in net (kg)");
                cells[field.Index] += " (kg)";
            }
        }

        return sheet with { Header = sheet.Header with { Cells = cells } };
    }

    private static Ticket? ReadRow(Row row, Table table, TimeZoneInfo zone)
    {
        var (number, truck, site) = (Short(row, "ticket", row.Text("ticket"))!, Short(row, "truck", row.Text("truck"))!, row.Text("site"));
        var (from, material) = (row.OptionalText("from"), Short(row, "material", row.OptionalText("material")));
        var (time, tonnes) = (row.Time("time", table.ZoneOf("time") ?? zone, "date"), NetTonnes(row));
        if (Rounded().IsMatch(number))
        {
            row.Reject(ProblemCode.BadNumber, $"ticket is {InputText.Quote(number)}, which a spreadsheet has rounded; export it as text");
        }

        return row.IsRejected ? null : new Ticket(
            number, truck, site, TimeZoneInfo.ConvertTime(time!.Value, zone), tonnes, from, material, table.FileName, row.LineNumber);
    }

    private static string? Short(Row row, string column, string? text)
    {
        if (text?.Length > MaxTextLength)
        {
            row.Reject(ProblemCode.OverLimit, $"{column} is over the limit of {MaxTextLength} characters");
        }

        return text is null ? null : SpreadsheetText.Unescape(text);
    }

    private static decimal NetTonnes(Row row)
    {
        var (net, gross, tare) = (Weight("net_t"), Weight("gross_t"), Weight("tare_t"));
        if ((net ?? gross - tare) is not { } tonnes || tonnes <= 0)
        {
            if (!row.IsRejected)
            {
                row.Reject(ProblemCode.OutOfRange, "the net weight, or else the gross less the tare, must be above 0");
            }

            return 0;
        }

        if (tare > 0 && gross - tare is { } difference && Math.Abs(difference - tonnes) > (decimal)ScaleErrorTonnes)
        {
            row.Warn(ProblemCode.Assumed, $"the net weight of {tonnes} t is used, though the gross less the tare is {difference} t");
        }

        return tonnes;

        decimal? Weight(string column) => (decimal?)row.OptionalNumber(column, 0, InputLimits.Tonnes);
    }

    /// <summary>A long number as a spreadsheet saves it, such as 2.02603E+13. Different tickets then share it.</summary>
    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[eE]\+[0-9]+$")]
    private static partial Regex Rounded();
}
