using System.Net;
using System.Text;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;

namespace CwPipeline.Reporting.Outputs;

/// <summary>
/// Builds a self-contained page with no script, so that it also shows in a mail preview and on paper. Every value is HTML-encoded here, so
/// callers can pass users' text.
/// </summary>
internal sealed class HtmlPage(string title, string language = "en")
{
    private readonly StringBuilder body = new();

    /// <summary>Whether its tables have breaks or further columns, and so need a tighter style.</summary>
    public bool IsDense { get; init; }

    /// <summary>Whether a printed row may take two lines. A dense sheet with many rows is then set in small print.</summary>
    public bool HasLongRows { get; init; }

    /// <summary>Whether its tables have lines for waits and diversions.</summary>
    public bool HasInstructions { get; init; }

    public void Heading(string text) => Element("h2", text);

    public void Paragraph(string text) => Element("p", text);

    public void Notice(string text) => Element("p", text, " class=\"notice\"");

    public void Figure(IDrawing drawing) => body.Append(drawing.ToSvg());

    public void Tiles(params (string Label, string Value)[] tiles)
    {
        body.Append("<div class=\"tiles\">");
        foreach (var (label, value) in tiles)
        {
            body.Append("<div>").Append(WebUtility.HtmlEncode(label));
            Element("b", value);
            body.Append("</div>");
        }

        body.Append("</div>\n");
    }

    /// <summary>A table of the columns that are shown.</summary>
    public void Table<T>(
        IReadOnlyList<T> rows, Column<T>[] columns, Localizer? localizer = null, Func<T, string?>? rowClassOf = null,
        ILookup<int, Remark>? remarks = null)
    {
        var shown = Array.FindAll(columns, column => column.IsShown);
        Table(
            Array.ConvertAll(shown, column => (localizer ?? Localizer.English).Translate(column.Title)),
            rows.Select(row => Array.ConvertAll(shown, column => column.Cell(row))), at => rowClassOf?.Invoke(rows[at]), remarks);
    }

    /// <summary>How a table shows a time.</summary>
    public Func<DateTimeOffset, string> Clock { get; init; } = time => $"{time:HH:mm}";

    /// <summary>Right-aligns numbers and times. Doubles get two decimals, and integers none.</summary>
    /// <param name="rowClassOf">The CSS class for the row at each index, if any.</param>
    /// <param name="remarks">Lines across the whole table, by the number of rows that come before them.</param>
    public void Table(string[] header, IEnumerable<object?[]> rows, Func<int, string?>? rowClassOf = null, ILookup<int, Remark>? remarks = null)
    {
        var cells = rows.ToList();
        var isNumber = header.Select((_, column) => cells.Any(row => row[column] is double or decimal or int or DateTimeOffset)).ToArray();
        body.Append("<div class=\"table\"><table>\n<thead>");
        Row("th", [.. header], null);
        body.Append("<tbody>");
        RemarksAfter(0);
        foreach (var (at, row) in cells.Index())
        {
            Row("td", row, rowClassOf?.Invoke(at));
            RemarksAfter(at + 1);
        }

        body.Append("</table></div>\n");

        void RemarksAfter(int count)
        {
            foreach (var remark in remarks?[count] ?? [])
            {
                body.Append("<tr class=\"").Append(remark.CssClass).Append("\">");
                Element("td", remark.Text, $" colspan=\"{header.Length}\"");
            }
        }

        void Row(string tag, object?[] row, string? cssClass)
        {
            body.Append(cssClass is null ? "<tr>" : $"<tr class=\"{cssClass}\">");
            foreach (var (column, cell) in row.Index())
            {
                var text = cell switch
                {
                    double number => $"{Math.Round(number, 2) + 0.0:N2}",
                    decimal money => $"{money:N2}",
                    int count => $"{count:N0}",
                    DateTimeOffset time => Clock(time),
                    _ => $"{cell}",
                };
                body.Append('<').Append(tag).Append(isNumber[column] ? " class=\"number\">" : ">").Append(WebUtility.HtmlEncode(text));
            }

            body.Append('\n');
        }
    }

    /// <summary>Sections that each print on a page of their own, after an index if there are several.</summary>
    public void Sheets<T>(IReadOnlyList<T> items, Func<T, string> nameOf, Action<T> write)
    {
        body.Append("<nav>");
        foreach (var (at, item) in items.Index().Where(_ => items.Count > 1))
        {
            Element("a", nameOf(item), $" href=\"#sheet-{at + 1}\"");
        }

        body.Append("</nav>\n");
        foreach (var (at, item) in items.Index())
        {
            body.Append("<section id=\"sheet-").Append(at + 1).Append("\">");
            Heading(nameOf(item));
            write(item);
            body.Append("</section>\n");
        }
    }

    public NamedFile ToFile(string name) => new(name, Encoding.UTF8.GetBytes($"""
        <!doctype html>
        <html lang="{language}">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{WebUtility.HtmlEncode(title)}</title>
        <style>
        {Styles()}</style>
        <h1>{WebUtility.HtmlEncode(title)}</h1>
        {body}</html>

        """));

    private static string Style(string name, bool isUsed = true)
    {
        using var file = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(typeof(HtmlPage), name)!);
        return isUsed ? file.ReadToEnd() : "";
    }

    private string Styles() => Style("page.css") + Style("dense.css", IsDense) + Style("instructions.css", HasInstructions)
        + Style("small-print.css", IsDense && HasLongRows);

    private void Element(string tag, string text, string attributes = "") =>
        body.Append('<').Append(tag).Append(attributes).Append('>').Append(WebUtility.HtmlEncode(text)).Append("</").Append(tag).Append(">\n");
}

/// <summary>A line across a whole table.</summary>
internal sealed record Remark(string Text, string CssClass);

/// <summary>A chart or map as inline SVG, which needs no script to show and no installed font to generate.</summary>
internal interface IDrawing
{
    string ToSvg();
}
