using System.Net;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>One panel of the flow map. Each arc bends to its right, so that the two directions between two sites lie apart.</summary>
/// <param name="Series">What to draw of each flow, and in which colour.</param>
internal sealed record MapDrawing(string Title, FlowMap Map, params (string Name, string Colour, Func<Flow, double> Amount)[] Series) : IDrawing
{
    private const int Size = 490, Margin = 36, ManySites = 60, LabelSize = 10;

    private static readonly Dictionary<SiteKind, string> Colours = new()
    {
        [SiteKind.Production] = "#d97706",
        [SiteKind.Backfill] = "#15803d",
        [SiteKind.Facility] = "#7c3aed",
        [SiteKind.Charger] = "#eab308",
        [SiteKind.Depot] = "#1d2730",
    };

    /// <summary>The language of the title and the legend.</summary>
    public Localizer Words { get; init; } = Localizer.English;

    public string ToSvg()
    {
        var title = Encode(Words.Translate(Title));
        var (places, isSparse) = (ProjectSites(), Map.Sites.Count <= ManySites);
        var height = Math.Ceiling(places.Values.Max(place => place.Y)) + Margin + 12;
        var maxAmount = Series.SelectMany(series => Map.Flows.Select(series.Amount)).DefaultIfEmpty().Max();
        var arcs =
            from series in Series.Index()
            from flow in Map.Flows
            let amount = series.Item.Amount(flow)
            where amount > 0
            orderby amount descending
            select $"""<path d="{Arc(places[flow.From], places[flow.To], 0.12 + 0.12 * series.Index)}" stroke="{series.Item.Colour}" """ +
                $"""stroke-width="{0.4 + (isSparse ? 8 : 3) * amount / maxAmount:0.#}">""" +
                $"<title>{Encode($"{flow.From} → {flow.To}: {amount:#,0.#}")}</title></path>";
        var sites = Map.Sites.OrderBy(site => site.Kind != SiteKind.Charger).Select(site =>
            $"""<circle cx="{places[site.Id].X:0.#}" cy="{places[site.Id].Y:0.#}" r="{Radius(site, isSparse)}" fill="{Colours[site.Kind]}">""" +
            $"<title>{Encode($"{site.Id} {site.Name}")}</title></circle>");
        var kinds = Colours.Where(kind => Map.Sites.Any(site => site.Kind == kind.Key)).Select(kind => LegendEntry("●", kind.Value, $"{kind.Key}"));
        return $"""
            <svg viewBox="0 0 {Size} {height}" width="{Size}" role="img" aria-label="{title}" font-size="12" fill="#1d2730">
            <text y="16"><tspan font-weight="bold">{title}</tspan>{string.Concat(Series.Select(series =>
                LegendEntry("▬", series.Colour, series.Name)))}</text>
            <g fill="none" stroke-opacity=".55" stroke-linecap="round">{string.Concat(arcs)}</g>
            <g stroke="#fff">{string.Concat(sites)}</g>
            <g font-size="{LabelSize}" text-anchor="middle" stroke="#fff" stroke-width="2" paint-order="stroke">{string.Concat(Labels(places,
                isSparse))}</g>
            <text y="{height - 6}">{string.Concat(kinds)}</text>
            </svg>

            """;
    }

    /// <summary>A charger often stands at another site. It is drawn larger and first, so that it shows there as a ring.</summary>
    private static double Radius(MapSite site, bool isSparse) => (isSparse ? 4.5 : 2.5) + (site.Kind == SiteKind.Charger ? 3 : 0);

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Arc((double X, double Y) from, (double X, double Y) to, double bend) =>
        $"M{from.X:0.#} {from.Y:0.#}Q{(from.X + to.X) / 2 - bend * (to.Y - from.Y):0.#} {(from.Y + to.Y) / 2 + bend * (to.X - from.X):0.#} " +
        $"{to.X:0.#} {to.Y:0.#}";

    private string LegendEntry(string mark, string colour, string name) =>
        $"""<tspan dx="10" fill="{colour}">{mark}</tspan> {Encode(Words.Translate(name).ToLowerInvariant())}""";

    /// <summary>
    /// Puts each label above its site, or else below, and omits it if both would overlap another. With many sites, only facilities and
    /// chargers are labelled.
    /// </summary>
    private IEnumerable<string> Labels(Dictionary<string, (double X, double Y)> places, bool isSparse)
    {
        List<(double X, double Y, double HalfWidth)> placed = [];
        foreach (var site in Map.Sites.Where(site => isSparse || site.Kind is SiteKind.Facility or SiteKind.Charger))
        {
            var halfWidth = TextWidth.Ems(site.Id) * LabelSize / 2;
            var x = Math.Min(Math.Max(places[site.Id].X, halfWidth), Size - halfWidth);
            foreach (var y in new[] { places[site.Id].Y - 7, places[site.Id].Y + 15 }
                         .Where(y => placed.All(other => Math.Abs(other.X - x) > other.HalfWidth + halfWidth || Math.Abs(other.Y - y) > LabelSize))
                         .Take(1))
            {
                placed.Add((x, y, halfWidth));
                yield return $"""<text x="{x:0.#}" y="{y:0.#}">{Encode(site.Id)}</text>""";
            }
        }
    }

    /// <summary>Pixel positions by an equirectangular projection: north is up, and both axes have the same scale in km.</summary>
    private Dictionary<string, (double X, double Y)> ProjectSites()
    {
        var (west, east, south, north) = (Map.Sites.Min(site => site.X), Map.Sites.Max(site => site.X), Map.Sites.Min(site => site.Y),
            Map.Sites.Max(site => site.Y));
        var longitudeScale = Map.IsSchematic ? 1 : double.CosPi((south + north) / 360);
        var scale = (Size - 2 * Margin) / Math.Max(1e-9, Math.Max((east - west) * longitudeScale, north - south));
        return Map.Sites.ToDictionary(site => site.Id, site => (
            Size / 2.0 + (site.X - (west + east) / 2) * longitudeScale * scale, Margin + 12 + (north - site.Y) * scale));
    }
}
