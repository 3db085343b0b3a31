using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using static CwPipeline.Core.Inputs.Tickets.TicketColumns;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>Which column of one export holds what: as a person has mapped it, and otherwise as its header says.</summary>
internal sealed class TicketLayout
{
    private readonly List<string> unmatched = [];
    private readonly List<(int Kept, int Other)> ambiguous = [];

    public TicketLayout(Line header, ColumnMapping mapping)
    {
        Cells = [.. header.Cells.Take(header.Width).Select((text, at) => new TicketCell(at, text))];
        foreach (var (column, place) in mapping.Mappings)
        {
            // As in status=State:3, where 3 marks a sound ticket.
            var colon = column == Status || column == Direction ? place.LastIndexOf(':') : -1;
            var (where, word) = colon > 0 ? (place[..colon], place[(colon + 1)..].Trim()) : (place, null);
            if (ColumnMapping.IndexIn(header, where) is { } at && at < Cells.Length)
            {
                Cells[at] = Cells[at] with { Column = column, SoundWord = word };
            }
            else
            {
                unmatched.Add(where);
            }
        }

        var known = new Header(
            header with { Cells = Array.ConvertAll(Cells, cell => cell.Column is null ? WithoutNameBrackets(cell.Header) : "") },
            [.. Facts.Where(column => this[column] is null)]);
        known.Fields.ToList().ForEach(field => Assign(field.Index, field.Column));
        foreach (var (kept, other) in known.Duplicates.Where(pair => Cells[pair.Duplicate.Index].Column is null))
        {
            // A second net weight, as in another unit, may only lower the first. Of two dates or times, the first is the weighing in.
            if (kept.Column == Net)
            {
                Cells[other.Index] = Cells[other.Index] with { Column = Payable, IsSecondNet = true };
            }
            else if (kept.Column != Time && kept.Column != Date && kept.Match == other.Match)
            {
                ambiguous.Add((kept.Index, other.Index));
            }
        }

        // Beside a tare and no gross, a plain "Weight" could be either of the others.
        if (known[Net.Name] is { Index: var net } && this[Tare] is not null && this[Gross] is null && IsAnyWeight(known.Line.Cells[net]))
        {
            Assign(net, null);
        }

        // Where a deduction has its figure, the reason for it changes nothing.
        var further = Unknown;
        further.ForEach(cell => Assign(cell.Index, MarkHeaders.ColumnOf(cell.Header)));
        further.FindAll(cell => this[Deduction] is not null && MarkHeaders.IsReasonForDeduction(cell.Header))
            .ForEach(cell => Assign(cell.Index, Ignored));
        if (this[Time] is null && this[Date] is { } date)
        {
            Assign(date.Index, Time);
        }
    }

    public TicketCell[] Cells { get; }

    /// <summary>The columns that nothing is known about.</summary>
    public List<TicketCell> Unknown => [.. Cells.Where(cell => cell.Column is null)];

    public List<TicketCell> Weights => [.. new[] { Net, Gross, Tare, Payable, Deduction }.SelectMany(All)];

    /// <summary>How much the line looks like the header.</summary>
    public int Score => Cells.Sum(cell => cell.Column is null ? 0 : cell.Column.IsOptional ? 1 : 2);

    /// <summary>Whether rows can be read, given a site.</summary>
    public bool IsComplete => !Missing(hasSite: true).Any() && unmatched.Count + ambiguous.Count == 0;

    public TicketCell? this[Column column] => Array.Find(Cells, cell => cell.Column == column);

    public TicketCell[] All(Column column) => Array.FindAll(Cells, cell => cell.Column == column);

    /// <summary>Adds a row of units, such as <c>,,kg,%</c>, to the headers of the weights.</summary>
    public void TakeUnitsFrom(Line units)
    {
        foreach (var cell in Weights)
        {
            var unit = InputText.Normalize(units.Cells.ElementAtOrDefault(cell.Index) ?? "").Trim('(', ')', '[', ']');
            Cells[cell.Index] = InputText.IsNoValue(unit) ? cell : cell with { Header = $"{cell.Header} ({unit})" };
        }
    }

    /// <summary>The facts under their standard names, for reading rows.</summary>
    public Header AsHeader(Line line) => new(
        line with { Cells = Array.ConvertAll(Cells, cell => cell.Column is { IsRepeatable: false } fact ? fact.Name : "") }, Facts);

    /// <param name="hasSite">Whether the site is known without a column.</param>
    /// <returns>Whether rows can be read.</returns>
    public bool Check(string place, bool hasSite, ProblemList problems)
    {
        var (errors, unknown) = (problems.ErrorCount, string.Join(", ", Unknown.Where(cell => cell.Header != "").Select(cell => cell.Name)));
        unmatched.ForEach(where => problems.Add(ProblemCode.UnmappedColumn, place, $"there is no column {InputText.Quote(where)} to map"));
        ambiguous.ForEach(pair => problems.Add(
            ProblemCode.UnmappedColumn, place,
            $"both {Cells[pair.Kept].Name} and {Cells[pair.Other].Name} could be {Cells[pair.Kept].Column!.Name}"));
        foreach (var name in unmatched.Count == 0 ? Missing(hasSite) : [])
        {
            problems.Add(ProblemCode.UnmappedColumn, place, name == Site.Name
                ? "no column is known as the site; map one with --columns, or name the file's site with --site"
                : $"no column is known as {name}; map one with --columns, as in {name}=3");
        }

        if (unknown.Length > 0)
        {
            problems.Add(
                problems.ErrorCount > errors ? ProblemCode.UnmappedColumn : ProblemCode.UnusedColumn, place,
                problems.ErrorCount > errors
                    ? $"these columns are not known: {unknown}"
                    : $"these columns are not known, and count only where a cell cancels or questions its ticket: {unknown}");
        }

        return problems.ErrorCount == errors;
    }

    private IEnumerable<string> Missing(bool hasSite) => new[] { Number, Truck, Site, Time, Net }
        .Where(column => this[column] is null && !(column == Site && hasSite)
            && !(column == Net && (this[Payable] is not null || (this[Gross] is not null && this[Tare] is not null))))
        .Select(column => column.Name);

    private void Assign(int at, Column? column) => Cells[at] = Cells[at] with { Column = column };
}

/// <summary>One column of an export.</summary>
internal sealed record TicketCell(int Index, string Header)
{
    /// <summary>As messages quote it.</summary>
    public string Name { get; } = InputText.Quote(Header is "" ? $"#{Index + 1}" : Header);

    /// <summary>Null if it is not known.</summary>
    public Column? Column { get; init; }

    /// <summary>The export's own words for a sound status or for inbound, separated by |, if a person has given them.</summary>
    public string? SoundWord { get; init; }

    /// <summary>Whether it is read as a payable weight only because another column is the net.</summary>
    public bool IsSecondNet { get; init; }
}
