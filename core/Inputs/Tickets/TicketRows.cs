using System.Text.RegularExpressions;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>Reads the rows of one export. What is wrong with a single row stops only its own ticket.</summary>
/// <param name="site">For rows that name none.</param>
internal sealed partial class TicketRows(Table table, TicketWeights weights, TicketWords words, string? site, Settings settings)
{
    private const int MaxTextLength = 100;

    /// <summary>No place keeps this offset, so a time that is read in it has none of its own.</summary>
    private static readonly TimeZoneInfo Nowhere = TimeZoneInfo.CreateCustomTimeZone("nowhere", TimeSpan.FromMinutes(7), null, null);

    private readonly TimeZoneInfo cityZone = TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone);

    public IEnumerable<Ticket> Read() => table.Rows().Select(row => Read(row.Line)).OfType<Ticket>();

    private static string? Text(Row row, Column column)
    {
        var text = row.OptionalText(column.Name);
        if (text?.Length > MaxTextLength)
        {
            row.Reject(ProblemCode.OverLimit, $"{column.Name} is over the limit of {MaxTextLength} characters");
        }

        return text is null ? null : SpreadsheetText.Unescape(text[..Math.Min(text.Length, MaxTextLength)]);
    }

    /// <summary>A long number as a spreadsheet saves it, such as 2.02603E+13. Different tickets then share it.</summary>
    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[eE]\+[0-9]+$")]
    private static partial Regex Rounded();

    [GeneratedRegex(@"(?i)\b(sub ?|grand )?totals?\b|[合总總小共][计計]|汇总|匯總")]
    private static partial Regex TotalWord();

    private Ticket? Read(Line line)
    {
        var unread = new ProblemList();
        var row = new Row(table, line, unread);
        var ticket = new Ticket(
            Text(row, TicketColumns.Number)?.TrimStart('\'') ?? "", Text(row, TicketColumns.Truck) ?? "", Text(row, TicketColumns.Site) ?? site ?? "",
            default, 0, Text(row, TicketColumns.From), Text(row, TicketColumns.Material), table.FileName, line.Number);
        (ticket, var weighing) = (WithTime(ticket, row), weights.Read(row));
        if (ticket.HasNoTime && KindOfOtherRow(ticket, line, weighing) is { } kind)
        {
            row.Warn(ProblemCode.NotData, $"the {kind} is not read");
            return null;
        }

        if (Rounded().IsMatch(ticket.Number))
        {
            row.Warn(ProblemCode.BadNumber, $"ticket is {InputText.Quote(ticket.Number)}, which a spreadsheet has rounded; export it as text");
        }

        // A doubt about how the file writes its dates or numbers is mended once, in the settings.
        foreach (var (code, place, cause) in unread.All.Where(each => each.Code == ProblemCode.AmbiguousDate || each.Code == ProblemCode.AmbiguousNumber))
        {
            table.Problems.Add(code, place, cause);
        }

        // A reversal that is marked as one must still find the ticket that it reverses.
        ticket = words.FlawsIn(row).Where(flaw => !(flaw.Reason == HoldReason.Cancelled && (weighing.Net ?? weighing.Load) < 0))
            .Aggregate(ticket, (flawed, flaw) => flawed.WithFlaw(flaw.Reason, flaw.Detail));
        var gap = unread.All is [var first, ..] ? $"It cannot be read: {first.Cause}."
            : ticket.Truck is "" ? "It names no truck."
            : ticket.Site is "" ? "It names no site."
            : ticket.HasNoTime ? "It has no time."
            : ticket.Number is "" ? "It has no number."
            : null;
        return weighing.ApplyTo(gap is null ? ticket : ticket.WithFlaw(HoldReason.Incomplete, gap));
    }

    /// <summary>Null if a row with no time may still be a ticket.</summary>
    private static string? KindOfOtherRow(Ticket ticket, Line line, Weighing weighing) =>
        line.NonEmptyCells.Any(TotalWord().IsMatch) ? "totals row"
        : ticket is not { Number: "", Truck: "" } ? null
        : weighing.Load is null or 0 ? "empty row"
        : "totals row";

    private Ticket WithTime(Ticket ticket, Row row)
    {
        var zone = table.ZoneOf("time") ?? cityZone;
        if (row.OptionalText("time") is null || row.Time("time", zone, "date") is not { } time)
        {
            var date = row.OptionalText("date") is null ? null : row.Date("date");
            return ticket with { HasNoTime = true, Time = date is { } day ? InCity(settings.ShiftStartOn(day)) : default };
        }

        if (!zone.IsAmbiguousTime(time) || row.Time("time", Nowhere, "date") == time)
        {
            return ticket with { Time = InCity(time) };
        }

        var readings = zone.GetAmbiguousTimeOffsets(time).Select(offset => InCity(new DateTimeOffset(time.DateTime, offset))).Order().ToList();
        return ticket with { Time = readings[0], OtherTime = readings[^1] };
    }

    private DateTimeOffset InCity(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, cityZone);
}
