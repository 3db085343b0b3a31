using System.Globalization;
using System.Text;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Text as people type it.</summary>
internal static class Words
{
    private const int LongestQuoted = 60;

    /// <summary>Without the spaces around it, or the invisible marks that come with copied text.</summary>
    public static string Trim(string text) =>
        Ascii.IsValid(text) ? text.Trim() : text.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F', '\u2060').Trim();

    /// <summary>Full-width letters, digits and signs become plain ones, and every kind of space and minus the plain one.</summary>
    public static string Plain(string text) => Ascii.IsValid(text)
        ? text
        : string.Concat(text.EnumerateRunes().Where(IsVisible)).Normalize(NormalizationForm.FormKC)
            .Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u2014', '-').Replace('。', '.');

    /// <summary>Only its letters and digits, in lower case: what is left to tell one header or keyword from another.</summary>
    public static string Key(string text) => string.Concat(Plain(text).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>What people put in a cell that has no value.</summary>
    public static bool MeansNothing(string text) =>
        text.Length <= 4 && Plain(text).ToLowerInvariant() is "" or "-" or "--" or "/" or "n/a" or "na" or "null" or "\\n";

    /// <summary>For a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        var start = string.Concat(text.Take(LongestQuoted).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuoted ? $"'{start}...'" : $"'{start}'";
    }

    // Normalising throws on the non-characters U+FFFE and U+FFFF.
    private static bool IsVisible(Rune rune) => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format && (rune.Value & 0xFFFE) != 0xFFFE;
}
