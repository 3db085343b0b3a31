using System.Globalization;
using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>What a spreadsheet's number format adds to the meaning of a value. <c>#,##0" kg"</c> shows 900 as "900 kg".</summary>
/// <param name="Words">The words that it shows. Null if it has none.</param>
/// <param name="Divisor">Each comma after the digits shows the value in thousands, and the words then apply to what is shown.</param>
internal sealed partial record NumberFormat(string? Words, double Divisor)
{
    /// <summary>The words of a format that shows 0.05 as 5%.</summary>
    public const string Percent = "%";

    /// <summary>Set for a format such as <c>000-00000000</c> or <c>+0</c>, which can put a 0 or + before a whole number.</summary>
    private string? DigitMask { get; init; }

    public static NumberFormat Of(string format)
    {
        // Later sections are for negative numbers, zero and text.
        var tokens = Token().Matches(format).TakeWhile(token => token.Value != ";").ToList();
        var words = string.Concat(tokens.Select(token => token.Groups["words"].Value)).Trim();
        var mask = string.Concat(tokens.Select(token => token.Value).Where(token => token[0] is not ('[' or '_' or '*')));
        NumberFormat read = InputText.Key(words).Length == 0
            ? new(tokens.Exists(token => token.Value == Percent) ? Percent : null, 1)
            : new(words, Math.Pow(1000, tokens.Sum(token => token.Groups["thousands"].Length)));
        return read with { DigitMask = mask != "0" && LeadingMask().IsMatch(mask) ? mask : null };
    }

    /// <summary>The number as it is shown. Null unless it is whole, and the format can put a 0 or + before it.</summary>
    public string? ShowDigits(double number) =>
        DigitMask is not null && double.IsInteger(number) ? number.ToString(DigitMask, CultureInfo.InvariantCulture).Trim() : null;

    [GeneratedRegex("""^[\\"(]*[0+][-0-9#+() \\"]*$""")]
    private static partial Regex LeadingMask();

    // Colours and locales stand in brackets, and _ and * pad with the next character.
    [GeneratedRegex("""\[[^\]]*\]|[_*].|"(?<words>[^"]*)"|\\(?<words>.)|(?<=[0#?])(?<thousands>,+)(?![0#?,])|(?<words>[^\x00-\x7F]|[ktKT]g?)|.""")]
    private static partial Regex Token();
}
