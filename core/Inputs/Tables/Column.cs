using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>A column of one of the tables, and the headers that people give it.</summary>
/// <param name="Aliases">Other headers for it, in the form of <see cref="InputText.Key"/>, separated by spaces, the most reliable first.</param>
/// <param name="Quantity">Null unless it holds numbers.</param>
internal sealed record Column(string Name, string Aliases = "", Quantity? Quantity = null, bool IsOptional = false)
{
    private readonly string[] keys = [InputText.Key(Name), .. Aliases.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>Whether it holds instants, so that its header may name their time zone.</summary>
    public bool HoldsTimes { get; init; }

    /// <summary>Whether it holds digits that are no amount, so that a leading 0 or + matters even if only a cell's format shows it.</summary>
    public bool HoldsDigits { get; init; }

    /// <summary>Whether a file may have several such columns.</summary>
    public bool IsRepeatable { get; init; }

    /// <summary>How well a header cell matches this column, and the unit that it states. Null if it does not match.</summary>
    public HeaderMatch? Match(HeaderText header)
    {
        // The brackets may be part of the name, as in driving cost (per hour).
        var (key, bracketed) = !keys.Contains(header.Key) && keys.Contains(header.FullKey) ? (header.FullKey, "") : (header.Key, header.Bracketed);
        if (!Array.Exists(keys, known => key.StartsWith(known, StringComparison.Ordinal)))
        {
            return null;
        }

        // A unit may stand in brackets, end the name as in payload_kg, or be the whole name as in kg.
        var unit = Quantity?.Units.Keys.Where(unit => key.EndsWith(unit, StringComparison.Ordinal))
            .Where(unit => keys.Contains(key[..^unit.Length]) || (unit == key && keys.Contains(key))).MaxBy(unit => unit.Length);
        var rank = Array.IndexOf(keys, key) is >= 0 and var exact ? exact : unit is null ? -1 : Array.IndexOf(keys, key[..^unit.Length]);
        if (rank < 0)
        {
            return null;
        }

        // Two different units, as in "Weight (t) (kg)", leave it unknown.
        var divisor = UnitDivisor(unit, bracketed);
        var isContradicted = header.MoreBracketed.Any(more => Quantity?.Units.TryGetValue(more, out var other) == true && other != divisor);
        return new HeaderMatch(rank, bracketed, isContradicted ? null : divisor);
    }

    /// <summary>
    /// The divisor for the header's unit, or null if the unit is unknown. For a measure such as a weight, bracketed text must be a known
    /// unit. For other quantities it is ignored, unless it suggests a multiplier such as 000 or 万.
    /// </summary>
    private double? UnitDivisor(string? unit, string bracketed)
    {
        var unitText = bracketed.Replace("perday", "", StringComparison.Ordinal).Replace("day", "", StringComparison.Ordinal).TrimEnd('日', '天');
        return Quantity is null ? 1
            : Quantity.Units.TryGetValue(unitText, out var stated) ? stated
            : (Quantity.IsMeasure && unitText.Length > 0) || HeaderRemarks.IsMultiplier(bracketed) ? null
            : unit is null ? 1 : Quantity.Units[unit];
    }
}

/// <summary>How a header cell matched a column.</summary>
/// <param name="Rank">0 for the column's own name, and higher for each less reliable alias.</param>
/// <param name="Bracketed">The header's text in brackets.</param>
/// <param name="UnitDivisor">Converts its values to the standard unit, such as 1000 for kg to tonnes. Null if the unit is unknown.</param>
internal sealed record HeaderMatch(int Rank, string Bracketed, double? UnitDivisor);
