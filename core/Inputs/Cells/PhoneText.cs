using System.Globalization;
using System.Text.RegularExpressions;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Undoes what spreadsheets do to a telephone number.</summary>
internal static partial class PhoneText
{
    /// <summary>Null if it was rounded, as 13800138123 is to 1.38001E+10. Calling what is left would reach a stranger.</summary>
    public static string? Restore(string cell)
    {
        var text = Guarded().Replace(cell, "$1$2");
        if (Scientific().Match(text) is not { Success: true, Groups: var parts })
        {
            return ZeroDecimals().Replace(text, "$1");
        }

        var digits = parts["first"].Value + parts["rest"].Value;
        return digits.Length == int.Parse(parts["exponent"].ValueSpan, CultureInfo.InvariantCulture) + 1 ? digits : null;
    }

    // Both '0123 and ="0123" tell a spreadsheet to keep the text.
    [GeneratedRegex("^'(.+)$|^=\"(.+)\"$")]
    private static partial Regex Guarded();

    [GeneratedRegex(@"^(?<first>[0-9])([.,](?<rest>[0-9]+))?[eE]\+?(?<exponent>[0-9]{1,2})$")]
    private static partial Regex Scientific();

    [GeneratedRegex(@"^([0-9]{7,})[.,]00?$")]
    private static partial Regex ZeroDecimals();
}
