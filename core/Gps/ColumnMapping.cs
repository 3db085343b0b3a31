using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;

namespace CwPipeline.Core.Gps;

/// <summary>
/// The user's mapping of a trace's columns, as in <c>truck=1,time=GpsTime</c>. Each is given by its number from 1, or by its header.
/// </summary>
internal sealed class ColumnMapping(IReadOnlyDictionary<Column, string> mappings)
{
    public const string Example = "a list such as truck=1,time=2,lat=5,lon=6";

    public static ColumnMapping None { get; } = new(new Dictionary<Column, string>());

    public static ColumnMapping? Parse(string text)
    {
        Dictionary<Column, string> mappings = [];
        return text.Split(',').All(part => part.Split('=', StringSplitOptions.TrimEntries) is [var name, { Length: > 0 } where]
            && Columns.Trace.FirstOrDefault(column => column.Match(HeaderText.Of(name)) is not null) is { } column
            && !(int.TryParse(where, out var number) && number < 1) && !mappings.ContainsValue(where) && mappings.TryAdd(column, where))
            ? new ColumnMapping(mappings)
            : null;
    }

    /// <summary>
    /// The line with each mapped cell replaced by its column's standard name. Other cells that would match a mapped column are blanked.
    /// </summary>
    public Line AsHeader(Line line)
    {
        var cells = Array.ConvertAll(line.Cells, cell => mappings.Keys.Any(column => column.Match(HeaderText.Of(cell)) is not null) ? "" : cell);
        foreach (var (column, where) in mappings)
        {
            var at = int.TryParse(where, out var number)
                ? number - 1
                : Array.FindIndex(line.Cells, cell => InputText.Key(cell) == InputText.Key(where));
            if (at >= 0 && at < cells.Length)
            {
                cells[at] = column.Name;
            }
        }

        return line with { Cells = cells };
    }

    /// <summary>The first mapped number or header that the file does not have, so that it is reported and not silently ignored.</summary>
    public string? FirstUnmatched(Header header) =>
        mappings.Where(mapping => header[mapping.Key.Name] is null).Select(mapping => mapping.Value).FirstOrDefault();
}
