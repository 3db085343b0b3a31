using System.Globalization;
using System.Text;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Cleans up typed text for comparison, and quotes it for messages.</summary>
internal static class InputText
{
    private const int MaxQuotedLength = 60;

    // The traditional forms of the characters that headers, units and keywords use, in the same order as their simplified forms.
    private const string Traditional = "結週禮雙註說來據話聯繫絡碼" +
        "噸車場隊點編號稱類別裝數緯經開時間營業種運輸動載額質費駛電滿區機員離終發鐘處廠設產廢納換樁純單計總淨萬體積補貼備幣資揀庫長務屬達維個臺無態標";

    private const string Simplified = "结周礼双注说来据话联系络码" +
        "吨车场队点编号称类别装数纬经开时间营业种运输动载额质费驶电满区机员离终发钟处厂设产废纳换桩纯单计总净万体积补贴备币资拣库长务属达维个台无态标";

    /// <summary>Removes surrounding spaces, and the zero-width characters that come with copied text.</summary>
    public static string Trim(string text) =>
        Ascii.IsValid(text) ? text.Trim() : text.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F', '\u2060').Trim();

    /// <summary>Converts full-width letters, digits and signs, and the Unicode variants of space and minus, to ASCII.</summary>
    public static string Normalize(string text) => Ascii.IsValid(text)
        ? text
        : string.Concat(text.EnumerateRunes().Where(IsVisible)).Normalize(NormalizationForm.FormKC)
            .Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u2014', '-').Replace('。', '.');

    /// <summary>The form in which headers and keywords are compared: only letters and digits, in lower case and simplified Chinese.</summary>
    public static string Key(string text) => string.Concat(Normalize(text).Where(char.IsLetterOrDigit).Select(Simplify)).ToLowerInvariant();

    /// <summary>Converts the traditional characters of keywords, and leaves all else as it is.</summary>
    public static string Simplify(string text) => string.Concat(text.Select(Simplify));

    /// <summary>Whether the text is empty, or a placeholder such as - or n/a.</summary>
    public static bool IsNoValue(string text) =>
        text.Length <= 4 && Normalize(text).ToLowerInvariant() is "" or "-" or "--" or "/" or "n/a" or "na" or "null" or "\\n";

    /// <summary>The text without control characters, which a terminal would act on.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>Quotes text for a message, truncated and printable.</summary>
    public static string Quote(string text)
    {
        var start = Printable(text[..Math.Min(text.Length, MaxQuotedLength)]);
        return text.Length > MaxQuotedLength ? $"'{start}...'" : $"'{start}'";
    }

    private static char Simplify(char letter) =>
        !char.IsAscii(letter) && Traditional.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var at ? Simplified[at] : letter;

    // Normalising throws on the non-characters U+FFFE and U+FFFF.
    private static bool IsVisible(Rune rune) => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format && (rune.Value & 0xFFFE) != 0xFFFE;
}
