using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>
/// The user's mapping of a file's columns, as in <c>truck=1,time=GpsTime</c>. Each is given by its number from 1, or by its header.
/// </summary>
internal sealed class ColumnMapping(IReadOnlyList<(Column Column, string Where)> mappings)
{
    public static ColumnMapping None { get; } = new([]);

    public IReadOnlyList<(Column Column, string Where)> Mappings => mappings;

    /// <param name="columns">Those that may be mapped.</param>
    public static ColumnMapping? Parse(string text, IReadOnlyList<Column> columns)
    {
        List<(Column Column, string Where)> mappings = [];
        foreach (var part in text.Split(','))
        {
            if (part.Split('=', StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } where]
                || columns.FirstOrDefault(each => each.Match(HeaderText.Of(name)) is not null) is not { } column
                || (int.TryParse(where, out var number) && number < 1)
                || mappings.Exists(other => other.Where == where || (other.Column == column && !column.IsRepeatable)))
            {
                return null;
            }

            mappings.Add((column, where));
        }

        return new ColumnMapping(mappings);
    }

    /// <summary>The index of the cell that a number or a header names. Null if the line has none.</summary>
    public static int? IndexIn(Line line, string where) =>
        (int.TryParse(where, out var number) ? number - 1 : Array.FindIndex(line.Cells, cell => InputText.Key(cell) == InputText.Key(where)))
            is >= 0 and var at && at < line.Cells.Length ? at : null;

    /// <summary>
    /// The line with each mapped cell replaced by its column's standard name. Other cells that would match a mapped column are blanked.
    /// </summary>
    public Line AsHeader(Line line)
    {
        var cells = Array.ConvertAll(line.Cells, cell => mappings.Any(each => each.Column.Match(HeaderText.Of(cell)) is not null) ? "" : cell);
        foreach (var (column, where) in mappings)
        {
            if (IndexIn(line, where) is { } at)
            {
                cells[at] = column.Name;
            }
        }

        return line with { Cells = cells };
    }

    /// <summary>The first mapped number or header that the file does not have, so that it is reported and not silently ignored.</summary>
    public string? FirstUnmatched(Header header) =>
        mappings.Where(mapping => header[mapping.Column.Name] is null).Select(mapping => mapping.Where).FirstOrDefault();
}
