using System.Net;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Horizontal bars from zero, each with its label and value.</summary>
internal sealed record BarChart(string Title, IReadOnlyList<(string Label, double Value)> Bars) : IDrawing
{
    private const int Left = 150, MaxBarLength = 275, Top = 28, RowHeight = 24, FontSize = 12;

    public string ToSvg()
    {
        var (maxValue, title) = (Math.Max(1e-9, Bars.Select(bar => bar.Value).DefaultIfEmpty().Max()), WebUtility.HtmlEncode(Title));
        var bars = Bars.Select((bar, at) =>
        {
            var (y, length) = (Top + at * RowHeight, Math.Round(MaxBarLength * Math.Max(0, bar.Value) / maxValue));
            return $"""
                <text x="{Left - 8}" y="{y + 13}" text-anchor="end">{WebUtility.HtmlEncode(TextWidth.Cut(bar.Label, (Left - 8.0) / FontSize))}</text>
                <rect x="{Left}" y="{y}" width="{length}" height="17" fill="#1b6ca8"/><text x="{Left + length + 6}" y="{y + 13}">{bar.Value:N0}</text>

                """;
        });
        return $"""
            <svg viewBox="0 0 490 {Top + Bars.Count * RowHeight}" width="490" role="img" aria-label="{title}" font-size="{FontSize}" fill="#1d2730">
            <text y="16" font-weight="bold">{title}</text>
            {string.Concat(bars)}</svg>

            """;
    }
}
