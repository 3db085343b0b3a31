namespace CwPipeline.Reporting.Outputs;

/// <summary>Estimates the width of text without font metrics, for laying out SVG labels.</summary>
internal static class TextWidth
{
    private const int FirstCjkCodePoint = 0x2E80;

    public static double Ems(string text) => text.EnumerateRunes().Sum(letter => letter.Value < FirstCjkCodePoint ? 0.62 : 1);

    public static string Cut(string text, double ems)
    {
        var used = 1.0;
        return Ems(text) <= ems ? text : string.Concat(text.EnumerateRunes().TakeWhile(letter => (used += Ems($"{letter}")) <= ems)) + "…";
    }
}
