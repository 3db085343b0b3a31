namespace CwPipeline.Core.Csv;

/// <summary>
/// Guards against CSV formula injection: text that a spreadsheet would run as a formula gets a leading apostrophe, which reading removes.
/// </summary>
internal static class SpreadsheetText
{
    public static string Escape(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unescape(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    private static bool LooksLikeFormula(string text) => text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
