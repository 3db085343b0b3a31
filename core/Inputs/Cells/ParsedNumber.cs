using System.Globalization;
using System.Text.RegularExpressions;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>
/// A number parsed both ways, with a decimal point and with a decimal comma, since text such as 1,234 is valid in both. A reading that is
/// not valid is null.
/// </summary>
/// <param name="Unit">The text after the digits, as in 116 t.</param>
internal readonly partial record struct ParsedNumber(double? WithPoint, double? WithComma, string Unit)
{
    /// <summary>The decimal mark, if only one reading is valid.</summary>
    public char? Mark => (WithPoint, WithComma) switch { (not null, null) => '.', (null, not null) => ',', _ => null };

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public static ParsedNumber Of(string text)
    {
        // Fast path for plain numbers, of which a trace has millions. Three digits after a point could be a thousands group.
        var point = text.IndexOf('.', StringComparison.Ordinal);
        if (text.Length - point != 4 || point < 0)
        {
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain))
            {
                return double.IsFinite(plain) ? new(plain, point < 0 ? plain : null, "") : new(null, null, "");
            }
        }

        return text.Length <= 60 && Parts().Match(InputText.Normalize(text)) is { Success: true, Groups: var parts }
            ? new(Read(parts["figure"].Value, '.', ','), Read(parts["figure"].Value, ',', '.'), parts["unit"].Value)
            : new(null, null, "");
    }

    private static double? Read(string figure, char mark, char thousands)
    {
        var (whole, fraction) = figure.Split(mark) switch { [var only] => (only, ""), [var left, var right] => (left, right), _ => ("?", "") };
        var groups = whole.TrimStart('+', '-').Split(thousands, ' ', '\'', '’');
        var isGrouped = groups is [_] || (groups[0] is [not '0', ..] and { Length: <= 3 } && groups.Skip(1).All(group => group.Length == 3));
        return isGrouped && double.TryParse(
            $"{(whole.StartsWith('-') ? "-" : "")}{string.Concat(groups)}.{fraction}",
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out var value) && double.IsFinite(value) ? value : null;
    }

    // A leading apostrophe is how a spreadsheet keeps a number as text.
    [GeneratedRegex(@"^'?[¥$€£]? ?(?<figure>[+-]?[0-9.,][0-9.,'’ ]*?(?:[eE][+-]?[0-9]+)?) ?(?<unit>[\p{L}°€][\p{L}3]*)?$")]
    private static partial Regex Parts();
}
