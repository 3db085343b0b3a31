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
internal sealed partial class TicketRows(Table table, TicketWeights weights, TicketWords[] words, string? site, Settings settings)
{
    private const int MaxTextLength = 100, RowsToJudge = 200;

    /// <summary>No place keeps this offset, so a time that is read in it has none of its own.</summary>
    private static readonly TimeZoneInfo Nowhere = TimeZoneInfo.CreateCustomTimeZone("nowhere", TimeSpan.FromMinutes(7), null, null);

    private readonly TimeZoneInfo cityZone = TimeZoneInfo.FindSystemTimeZoneById(settings.TimeZone);

    /// <summary>A workbook keeps a bare date as midnight, which is a time only if other rows have times.</summary>
    private readonly bool hasOnlyDates = table.DatesIn(table.Header["time"]!.Index).Where(date => date.Either is not null)
        .Take(RowsToJudge).ToList() is [_, ..] dates && dates.TrueForAll(date => date.Rest is "") && table.Header["date"] is null;

    private readonly int width = table.Sheet.Header.Width;

    /// <summary>What the last heading says of the rows under it.</summary>
    private Hold? underHeading = table.Sheet.TitleRows.Select(OtherRows.HeadingIn).OfType<string>().Select(OtherRows.FlawUnder)
        .LastOrDefault(flaw => flaw is not null);

    public IEnumerable<Ticket> Read() => new NonDataRows(table, sites: null).Data().Select(weights.WithPlainSigns).Select(Read).OfType<Ticket>();

    private static string? Text(Row row, Column column)
    {
        var text = row.OptionalText(column.Name);
        if (text?.Length > MaxTextLength)
        {
            row.Reject(ProblemCode.OverLimit, $"{column.Name} is over the limit of {MaxTextLength} characters");
        }

        return text is null ? null : SpreadsheetText.Unescape(text[..Math.Min(text.Length, MaxTextLength)]);
    }

    /// <summary>Spreadsheets and scripts save 1001 as '1001 or 1001.0, and it must still find its other versions.</summary>
    private static string PlainNumber(string text) =>
        text is [.. var digits, '.', '0'] && digits.All(char.IsAsciiDigit) ? digits : text.TrimStart('\'');

    /// <summary>A long number as a spreadsheet saves it, such as 2.02603E+13. Different tickets then share it.</summary>
    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[eE]\+[0-9]+$")]
    private static partial Regex Rounded();

    private Ticket? Read(Line line)
    {
        var unread = new ProblemList();
        var row = new Row(table, line, unread);
        var ticket = new Ticket(
            PlainNumber(Text(row, TicketColumns.Number) ?? ""), Text(row, TicketColumns.Truck) ?? "",
            Text(row, TicketColumns.Site) ?? site ?? "", default, 0, Text(row, TicketColumns.From), Text(row, TicketColumns.Material),
            table.FileName, line.Number);
        (ticket, var weighing) = (WithTime(ticket, row), weights.Read(row));
        if (OtherRows.KindOf(line, ticket, weighing) is { } kind)
        {
            underHeading = kind == "note" ? UnderHeading(OtherRows.HeadingIn(line)!) : underHeading;
            row.Warn(ProblemCode.NotData, $"the {kind} is not read");
            return null;
        }

        if (Rounded().IsMatch(ticket.Number))
        {
            row.Warn(ProblemCode.BadNumber, $"ticket is {InputText.Quote(ticket.Number)}, which a spreadsheet has rounded; export it as text");
        }

        if (line.Width > width)
        {
            row.Reject(ProblemCode.RaggedRow, $"the row has more cells than the header's {width}");
        }

        foreach (var (code, place, cause) in unread.All)
        {
            // A doubt about how the file writes its dates is mended once, in the settings.
            if (code == ProblemCode.AmbiguousDate)
            {
                table.Problems.Add(code, place, cause);
            }
        }

        var gap = unread.All is [var first, ..] ? $"It cannot be read: {first.Cause}."
            : ticket.Truck is "" ? "It names no truck."
            : ticket.Site is "" ? "It names no site."
            : ticket.HasNoTime ? "It has no time."
            : ticket.Number is "" ? "It has no number."
            : null;
        ticket = WithWords(ticket, row, weighing.IsReversal);
        return weighing.ApplyTo(gap is null ? ticket : ticket.WithFlaw(HoldReason.Incomplete, gap));
    }

    /// <summary>A page's number, or any other label with its value, does not end a section.</summary>
    private Hold? UnderHeading(string heading) =>
        OtherRows.FlawUnder(heading) ?? (heading.Any(letter => letter is ':' or '：' || char.IsDigit(letter)) ? underHeading : null);

    private Ticket WithWords(Ticket ticket, Row row, bool isReversal)
    {
        foreach (var column in words)
        {
            // A reversal that is marked as one must still find the ticket that it reverses.
            if (column.FlawIn(row) is { } flaw && !(flaw.Reason == HoldReason.Cancelled && isReversal))
            {
                ticket = ticket.WithFlaw(flaw.Reason, flaw.Detail) with { IsMarkedReversal = ticket.IsMarkedReversal || column.SaysReversal(row) };
            }
        }

        return underHeading is null ? ticket : ticket.WithFlaw(underHeading.Reason, underHeading.Detail);
    }

    private Ticket WithTime(Ticket ticket, Row row)
    {
        var zone = table.ZoneOf("time") ?? cityZone;
        if (hasOnlyDates || row.OptionalText("time") is null || row.Time("time", zone, "date") is not { } time)
        {
            var column = hasOnlyDates ? "time" : "date";
            var date = row.OptionalText(column) is null ? null : row.Date(column);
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
