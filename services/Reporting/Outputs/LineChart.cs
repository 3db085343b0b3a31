using System.Net;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

internal sealed record LineChart(string XTitle, string YTitle, IReadOnlyList<(double X, double Y)> Points) : IDrawing
{
    private const int Left = 76, Right = 460, Top = 30, Bottom = 250;
    private const string Dashed = "fill=\"none\" stroke=\"#b45309\" stroke-width=\"2\" stroke-dasharray=\"5 4\"";

    /// <summary>Holds each value until the next point, for a series that is not known in between.</summary>
    public bool IsStepped { get; init; }

    /// <summary>A dashed line to compare the points with, and its label.</summary>
    public (string Label, IReadOnlyList<(double X, double Y)> Points)? Limit { get; init; }

    /// <summary>The schemes that a search tried, above the frontier that no scheme can pass.</summary>
    public static LineChart TradeOff(IReadOnlyList<TradeOffPoint> tried, IReadOnlyList<TradeOffPoint> frontier, Units units) =>
        new(units.MoneyTitle("Subsidy"), units.PollutionTitle("Pollution that each budget buys, as forecast"), PointsOf(tried))
        {
            IsStepped = true,
            Limit = frontier.Count < 2 ? null : (units.Words.Translate("Proven: no scheme is below"), PointsOf(frontier)),
        };

    public string ToSvg()
    {
        var all = Points.Concat(Limit?.Points ?? []).ToList();
        var (xAxis, yAxis) = (new Axis(all.Select(point => point.X), Left, Right), new Axis(all.Select(point => point.Y), Bottom, Top));
        var limit = Limit is not var (label, line) ? "" : $"""
            <path d="M{string.Join('L', line.Select(point => $"{xAxis.At(point.X)} {yAxis.At(point.Y)}"))}" {Dashed}/>
            <path d="M{Right - 190} {Top + 14}h24" {Dashed}/><text x="{Right - 160}" y="{Top + 18}">{WebUtility.HtmlEncode(label)}</text>

            """;
        var path = Points.Select((point, index) => (index, IsStepped) switch
        {
            (0, _) => $"M{xAxis.At(point.X)} {yAxis.At(point.Y)}",
            (_, true) => $"H{xAxis.At(point.X)}V{yAxis.At(point.Y)}",
            _ => $"L{xAxis.At(point.X)} {yAxis.At(point.Y)}",
        });
        var (xTitle, yTitle) = (WebUtility.HtmlEncode(XTitle), WebUtility.HtmlEncode(YTitle));
        return $"""
            <svg viewBox="0 0 490 300" width="490" role="img" aria-label="{yTitle} by {xTitle}" font-size="12" fill="#1d2730">
            <text x="{Left}" y="16" font-weight="bold">{yTitle}</text>
            <text x="{(Left + Right) / 2}" y="290" text-anchor="middle">{xTitle}</text>
            {Each(yAxis.Ticks, tick => $"""<path d="M{Left} {yAxis.At(tick)}H{Right}" stroke="#dde3e8"/>""")}
            {Each(yAxis.Ticks, tick => $"""<text x="{Left - 8}" y="{yAxis.At(tick) + 4}" text-anchor="end">{tick:#,0.####}</text>""")}
            {Each(xAxis.Ticks, tick => $"""<text x="{xAxis.At(tick)}" y="{Bottom + 18}" text-anchor="middle">{tick:#,0.####}</text>""")}
            {limit}<path d="{string.Concat(path)}" fill="none" stroke="#1b6ca8" stroke-width="2"/>
            {Each(Points, point => $"""<circle cx="{xAxis.At(point.X)}" cy="{yAxis.At(point.Y)}" r="3.5" fill="#1b6ca8"/>""")}
            </svg>

            """;
    }

    private static List<(double X, double Y)> PointsOf(IEnumerable<TradeOffPoint> schemes) =>
        [.. schemes.Select(point => (point.Subsidy, point.Pollution))];

    private static string Each<T>(IEnumerable<T> items, Func<T, string> markup) => string.Concat(items.Select(markup));

    /// <summary>A scale whose ticks are 1, 2 or 5 times a power of ten.</summary>
    private sealed class Axis
    {
        private readonly double start;
        private readonly double end;

        public Axis(IEnumerable<double> values, double start, double end)
        {
            (this.start, this.end) = (start, end);
            var (least, most) = (values.Min(), values.Max());
            var roughStep = (most > least ? most - least : Math.Max(1, Math.Abs(most))) / 5;
            var power = double.Exp10(Math.Floor(Math.Log10(roughStep)));
            var step = power * (roughStep <= power ? 1 : roughStep <= 2 * power ? 2 : roughStep <= 5 * power ? 5 : 10);
            var first = Math.Floor(least / step);
            Ticks = [.. Enumerable.Range(0, Math.Max(1, (int)(Math.Ceiling(most / step) - first)) + 1).Select(index => (first + index) * step)];
        }

        public double[] Ticks { get; }

        public double At(double value) => Math.Round(double.Lerp(start, end, (value - Ticks[0]) / (Ticks[^1] - Ticks[0])));
    }
}
