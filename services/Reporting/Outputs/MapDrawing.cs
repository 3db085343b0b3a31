using System.Net;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>One panel of the flow map. Each arc bends to its right, so that the two directions between two sites lie apart.</summary>
/// <param name="Series">What to draw of each flow, and in which colour.</param>
internal sealed record MapDrawing(string Title, FlowMap Map, params (string Name, string Colour, Func<Flow, double> Amount)[] Series) : IDrawing
{
    private const int Size = 490, Margin = 42, MostLabelled = 60;

    private static readonly Dictionary<SiteKind, string> Colours = new()
    {
        [SiteKind.Production] = "#d97706",
        [SiteKind.Backfill] = "#15803d",
        [SiteKind.Facility] = "#7c3aed",
        [SiteKind.Depot] = "#1d2730",
    };

    public string ToSvg()
    {
        var (places, isSparse) = (Places(), Map.Sites.Count <= MostLabelled);
        var most = Series.SelectMany(series => Map.Flows.Select(series.Amount)).DefaultIfEmpty().Max();
        var arcs =
            from series in Series.Index()
            from flow in Map.Flows
            let amount = series.Item.Amount(flow)
            where amount > 0
            orderby amount descending
            select $"""<path d="{Arc(places[flow.From], places[flow.To], 0.12 + 0.12 * series.Index)}" stroke="{series.Item.Colour}" """ +
                $"""stroke-width="{0.4 + (isSparse ? 8 : 3) * amount / most:0.#}"><title>{Text($"{flow.From} → {flow.To}: {amount:#,0.#}")}</title></path>""";
        var sites = Map.Sites.Select(site => (site, At: places[site.Id])).Select(each =>
            $"""<circle cx="{each.At.X:0.#}" cy="{each.At.Y:0.#}" r="{(isSparse ? 5 : 2.5)}" fill="{Colours[each.site.Kind]}" stroke="#fff">""" +
            $"<title>{Text($"{each.site.Id} {each.site.Name}")}</title></circle>" +
            (isSparse ? $"""<text x="{each.At.X:0.#}" y="{each.At.Y - 8:0.#}" text-anchor="middle" stroke="#fff">{Text(each.site.Id)}</text>""" : ""));
        var kinds = Colours.Where(kind => Map.Sites.Any(site => site.Kind == kind.Key)).Select(kind => Key("●", kind.Value, $"{kind.Key}"));
        return $"""
            <svg viewBox="0 0 {Size} {Size + 30}" width="{Size}" role="img" aria-label="{Text(Title)}" font-size="12" fill="#1d2730">
            <text y="16"><tspan font-weight="bold">{Text(Title)}</tspan>{string.Concat(Series.Select(series => Key("▬", series.Colour, series.Name)))}</text>
            <g fill="none" stroke-opacity=".55" stroke-linecap="round">{string.Concat(arcs)}</g>
            <g font-size="10" paint-order="stroke" stroke-width="2">{string.Concat(sites)}</g>
            <text y="{Size + 22}">{string.Concat(kinds)}</text>
            </svg>

            """;
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Key(string mark, string colour, string name) => $"""<tspan dx="10" fill="{colour}">{mark}</tspan> {Text(name.ToLowerInvariant())}""";

    private static string Arc((double X, double Y) from, (double X, double Y) to, double bend) =>
        $"M{from.X:0.#} {from.Y:0.#}Q{(from.X + to.X) / 2 - bend * (to.Y - from.Y):0.#} {(from.Y + to.Y) / 2 + bend * (to.X - from.X):0.#} " +
        $"{to.X:0.#} {to.Y:0.#}";

    /// <summary>North is up, and a kilometre is as long across as it is up.</summary>
    private Dictionary<string, (double X, double Y)> Places()
    {
        var (west, east, south, north) = (Map.Sites.Min(site => site.X), Map.Sites.Max(site => site.X), Map.Sites.Min(site => site.Y), Map.Sites.Max(site => site.Y));
        var narrowing = Map.IsSchematic ? 1 : double.CosPi((south + north) / 360);
        var scale = (Size - 2 * Margin) / Math.Max(1e-9, Math.Max((east - west) * narrowing, north - south));
        return Map.Sites.ToDictionary(site => site.Id, site => (
            Size / 2.0 + (site.X - (west + east) / 2) * narrowing * scale, Size / 2.0 + 10 - (site.Y - (south + north) / 2) * scale));
    }
}
