using System.Globalization;
using System.Text;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Cleans up typed text for comparison, and quotes it for messages.</summary>
internal static class InputText
{
    private const int MaxQuotedLength = 60;

    /// <summary>Removes surrounding spaces, and the zero-width characters that come with copied text.</summary>
    public static string Trim(string text) =>
        Ascii.IsValid(text) ? text.Trim() : text.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F', '\u2060').Trim();

    /// <summary>Converts full-width letters, digits and signs, and the Unicode variants of space and minus, to ASCII.</summary>
    public static string Normalize(string text) => Ascii.IsValid(text)
        ? text
        : string.Concat(text.EnumerateRunes().Where(IsVisible)).Normalize(NormalizationForm.FormKC)
            .Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u2014', '-').Replace('。', '.');

    /// <summary>The form in which headers and keywords are compared: only letters and digits, in lower case.</summary>
    public static string Key(string text) => string.Concat(Normalize(text).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether the text is empty, or a placeholder such as - or n/a.</summary>
    public static bool IsNoValue(string text) =>
        text.Length <= 4 && Normalize(text).ToLowerInvariant() is "" or "-" or "--" or "/" or "n/a" or "na" or "null" or "\\n";

    /// <summary>Quotes text for a message: truncated, and without control characters that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        var start = string.Concat(text.Take(MaxQuotedLength).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > MaxQuotedLength ? $"'{start}...'" : $"'{start}'";
    }

    // Normalising throws on the non-characters U+FFFE and U+FFFF.
    private static bool IsVisible(Rune rune) => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format && (rune.Value & 0xFFFE) != 0xFFFE;
}
