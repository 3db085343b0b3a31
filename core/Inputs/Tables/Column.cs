using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>A column of one of the tables, and the headers that people give it.</summary>
/// <param name="Aliases">As <see cref="Words.Key"/> leaves them, separated by spaces, the surest first.</param>
/// <param name="Quantity">Null unless it holds numbers.</param>
internal sealed record Column(string Name, string Aliases = "", Quantity? Quantity = null, bool IsOptional = false)
{
    private readonly string[] keys = [Words.Key(Name), .. Aliases.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>Null unless the caption names this column.</summary>
    public Heading? Match(Caption caption)
    {
        // The brackets may be part of the name, as in driving cost (per hour).
        var (key, remark) = !keys.Contains(caption.Key) && keys.Contains(caption.Whole) ? (caption.Whole, "") : (caption.Key, caption.Remark);
        if (!Array.Exists(keys, known => key.StartsWith(known, StringComparison.Ordinal)))
        {
            return null;
        }

        // A unit may stand in brackets, end the name as in payload_kg, or be the whole name as in kg.
        var unit = Quantity?.Units.Keys.Where(unit => key.EndsWith(unit, StringComparison.Ordinal))
            .Where(unit => keys.Contains(key[..^unit.Length]) || (unit == key && keys.Contains(key))).MaxBy(unit => unit.Length);
        var rank = Array.IndexOf(keys, key) is >= 0 and var exact ? exact : unit is null ? -1 : Array.IndexOf(keys, key[..^unit.Length]);
        return rank < 0 ? null : new Heading(rank, remark, PerOurs(unit, remark));
    }

    /// <summary>On a weight, length or time, words in brackets must be a unit. Elsewhere they may be any remark that does not scale.</summary>
    private double? PerOurs(string? unit, string remark)
    {
        var isMeasure = Quantity == Quantity.Weight || Quantity == Quantity.Length || Quantity == Quantity.Duration;
        var perDay = remark.Replace("perday", "", StringComparison.Ordinal).Replace("day", "", StringComparison.Ordinal).TrimEnd('日', '天');
        return Quantity is null ? 1
            : Quantity.Units.TryGetValue(perDay, out var stated) ? stated
            : (isMeasure && perDay.Length > 0) || remark.AsSpan().ContainsAny('万', '千') || remark.Contains("000", StringComparison.Ordinal) ? null
            : unit is null ? 1 : Quantity.Units[unit];
    }
}

/// <param name="Rank">0 for the column's own name, and higher for a less sure one.</param>
/// <param name="Remark">What stood in brackets.</param>
/// <param name="PerOurs">How many of its unit make one of ours. Null if the unit is unknown.</param>
internal sealed record Heading(int Rank, string Remark, double? PerOurs);
