using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;

namespace CwPipeline.Core.Gps;

/// <summary>A user's word on which column is which: each by its number from 1, or by its header.</summary>
internal sealed class ColumnChoice(IReadOnlyDictionary<Column, string> choices)
{
    public const string Example = "a list such as truck=1,time=2,lat=5,lon=6";

    public static ColumnChoice None { get; } = new(new Dictionary<Column, string>());

    public static ColumnChoice? Parse(string text)
    {
        Dictionary<Column, string> choices = [];
        return text.Split(',').All(part => part.Split('=', StringSplitOptions.TrimEntries) is [var name, { Length: > 0 } where]
            && Columns.Trace.FirstOrDefault(column => column.Match(Caption.Of(name)) is not null) is { } column
            && !(int.TryParse(where, out var number) && number < 1) && !choices.ContainsValue(where) && choices.TryAdd(column, where))
            ? new ColumnChoice(choices)
            : null;
    }

    /// <summary>The line with the chosen cells given our names, and any rivals for those names blanked.</summary>
    public Line AsHeader(Line line)
    {
        var cells = Array.ConvertAll(line.Cells, cell => choices.Keys.Any(column => column.Match(Caption.Of(cell)) is not null) ? "" : cell);
        foreach (var (column, where) in choices)
        {
            var at = int.TryParse(where, out var number) ? number - 1 : Array.FindIndex(line.Cells, cell => Words.Key(cell) == Words.Key(where));
            if (at >= 0 && at < cells.Length)
            {
                cells[at] = column.Name;
            }
        }

        return line with { Cells = cells };
    }

    /// <summary>A choice that matches nothing would otherwise be dropped without a word.</summary>
    public string? Unmet(Header header) => choices.Where(choice => header[choice.Key.Name] is null).Select(choice => choice.Value).FirstOrDefault();
}
