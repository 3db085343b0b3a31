namespace CwPipeline.Core.Csv;

/// <summary>Keeps a spreadsheet from running a name in a CSV file as a formula, in a way that can be undone.</summary>
internal static class SpreadsheetText
{
    public static string Escape(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unescape(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    private static bool LooksLikeFormula(string text) => text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
