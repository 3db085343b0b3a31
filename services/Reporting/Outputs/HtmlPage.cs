using System.Net;
using System.Text;
using CwPipeline.Platform.Files;

namespace CwPipeline.Reporting.Outputs;

/// <summary>A self-contained page. Every value passes through one encoder, so users' text stays text.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1d2730; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.6rem; } h2 { font-size: 1.15rem; margin-top: 2.2rem; }
        .table { overflow-x: auto; } table { border-collapse: collapse; }
        th, td { padding: .3rem .8rem; border-bottom: 1px solid #dde3e8; text-align: left; }
        th { background: #f2f5f7; } .number { text-align: right; font-variant-numeric: tabular-nums; }
        summary { cursor: pointer; padding: .15rem 0; } details[open] { margin-bottom: 1rem; }
        svg { max-width: 100%; height: auto; }
        """;

    private readonly StringBuilder body = new();

    public void Heading(string text) => Element("h2", text);

    public void Paragraph(string text) => Element("p", text);

    public void Chart(LineChart chart) => body.Append(chart.ToSvg());

    /// <summary>Numbers are set right, with two decimals unless they are counts.</summary>
    public void Table(string[] header, IEnumerable<object?[]> rows)
    {
        var cells = rows.ToList();
        var isNumber = header.Select((_, column) => cells.Any(row => row[column] is double or int)).ToArray();
        body.Append("<div class=\"table\"><table>\n");
        Row("th", [.. header]);
        cells.ForEach(row => Row("td", row));
        body.Append("</table></div>\n");

        void Row(string tag, object?[] row)
        {
            body.Append("<tr>");
            foreach (var (column, cell) in row.Index())
            {
                var text = cell switch { double number => $"{Math.Round(number, 2) + 0.0:N2}", int count => $"{count:N0}", _ => $"{cell}" };
                body.Append('<').Append(tag).Append(isNumber[column] ? " class=\"number\">" : ">").Append(WebUtility.HtmlEncode(text));
            }

            body.Append('\n');
        }
    }

    /// <summary>A section that stays folded until it is clicked.</summary>
    public void Details(string summary, Action writeContent)
    {
        body.Append("<details>");
        Element("summary", summary);
        writeContent();
        body.Append("</details>\n");
    }

    public NamedFile ToFile(string name) => new(name, Encoding.UTF8.GetBytes($"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{WebUtility.HtmlEncode(title)}</title>
        <style>
        {Style}
        </style>
        <h1>{WebUtility.HtmlEncode(title)}</h1>
        {body}</html>

        """));

    private void Element(string tag, string text) =>
        body.Append('<').Append(tag).Append('>').Append(WebUtility.HtmlEncode(text)).Append("</").Append(tag).Append(">\n");
}
