using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>What a command line or a request says about its ticket files.</summary>
/// <param name="Columns">A mapping such as <c>truck=Rego,net=7</c>. Null for the one that is remembered, if any, and "none" to forget that.</param>
/// <param name="Site">The site of rows that name none.</param>
internal sealed record TicketFormat(string? Columns = null, string? Site = null)
{
    public const string NoMapping = "none";

    /// <summary>Mappings that were given before, by the <see cref="TicketExport.Signature"/> of their files.</summary>
    public IReadOnlyDictionary<string, string> Remembered { get; init; } = new Dictionary<string, string>();
}

/// <summary>One file of tickets, with its header found and its columns matched.</summary>
/// <param name="Signature">The same for every file with these headers. Null if it has none.</param>
internal sealed record TicketExport(Sheet Sheet, TicketLayout Layout, string? Signature)
{
    /// <summary>If the file holds no table, records the problem and returns null.</summary>
    public static TicketExport? Open(NamedFile file, Settings settings, TicketFormat format, ProblemList problems)
    {
        var given = format.Columns is null ? null : Parse(format.Columns);
        if (Sheet.Read(file, settings, Score, problems) is not { } sheet)
        {
            return null;
        }

        var (mapping, signature) = (MappingOf(sheet.Header), SignatureOf(sheet.Header));
        var layout = new TicketLayout(sheet.Header, mapping);

        // Columns that are mapped by number need no header, and the first line may then be a ticket.
        if (mapping != ColumnMapping.None && IsData(sheet.Header))
        {
            var width = sheet.Body.Append(sheet.Header).Max(line => line.Width);
            var header = new Line(sheet.Header.Number, [.. Enumerable.Range(1, width).Select(number => $"#{number}")]);
            return new(sheet with { Header = header, Body = [sheet.Header, .. sheet.Body] }, new TicketLayout(header, mapping), null);
        }

        if (UnitsRow.MergeIntoHeader(sheet, layout.AsHeader(sheet.Header)) is { } merged)
        {
            layout.TakeUnitsFrom(sheet.Body[0]);
            sheet = merged;
        }

        return new TicketExport(sheet, layout, signature);

        ColumnMapping MappingOf(Line line) =>
            given ?? (format.Remembered.GetValueOrDefault(SignatureOf(line)) is { } known ? Parse(known) : ColumnMapping.None);

        // Words in a row of data may look like the header of a status, and a mapping by number fits any line.
        int Score(Line line) => line.Width > InputLimits.GridColumns ? 0
            : IsData(line) ? Math.Min(line.Cells.Length, MappingOf(line).Mappings.Count)
            : new TicketLayout(line, MappingOf(line)).Score + line.NonEmptyCells.Count();
    }

    /// <summary>A header has no dates, and few figures.</summary>
    private static bool IsData(Line line) =>
        line.NonEmptyCells.Any(cell => ParsedDate.Of(cell).Either is not null)
        || (line.NonEmptyCells.Count(cell => char.IsAsciiDigit(cell[0])) >= 2
            && line.NonEmptyCells.Any(cell => ParsedNumber.Of(cell) is { IsNumber: true, Unit: "" }));

    private static ColumnMapping Parse(string columns) => columns == TicketFormat.NoMapping ? ColumnMapping.None
        : ColumnMapping.Parse(columns, TicketColumns.All) ?? throw new BadInputException(
            $"columns is {InputText.Quote(columns)}, and must be a list such as truck=Rego,net_t=7, of the names " +
            string.Join(", ", TicketColumns.All.Select(column => column.Name)));

    private static string SignatureOf(Line header) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', header.Cells.Take(header.Width).Select(InputText.Key)))));
}
