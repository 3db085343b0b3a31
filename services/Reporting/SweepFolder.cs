using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CwPipeline.Core.Csv;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting;

/// <summary>
/// The output folder of a parameter sweep: a subfolder for each value, and an overview. Each subfolder holds a hash of the inputs, so a
/// sweep resumes after an interruption and starts afresh after a change.
/// </summary>
internal sealed class SweepFolder(string root, IReadOnlyList<NamedFile> inputs, string options)
{
    private const string InputsHashFile = "inputs.sha256";

    private static readonly Column[] Columns =
    [
        new("baseline_pollution", "At the market fee", "baseline", "pollution"),
        new("pollution", "Pollution", "response", "pollution", IsCharted: true),
        new("dispatch_pollution", "In the orders", "dispatch", "pollution"),
        new("pollution_bound", "Proven floor", "design", "pollutionBound"),
        new("reduction_percent", "Reduction, %", "design", "reductionPercent"),
        new("subsidy", "Subsidy", "response", "subsidy", IsCharted: true),
        new("fees", "Total fees", "response", "fees", IsCharted: true),
        new("profit", "Carrier's profit", "response", "profit", IsCharted: true),
        new("unserved_tonnes", "Unserved, t", "response", "unservedTonnes"),
    ];

    private readonly byte[] inputsHash = Encoding.ASCII.GetBytes(Document.Of(new FileSet(
    [
        new(options, Telemetry.Version),
        .. inputs.Select(file => new FileSet.Entry(file.Name, Document.Of(file.Content).Id)),
    ])).Id + "\n");

    /// <summary>Whether this value already has a complete result from the same inputs.</summary>
    public bool HasResult(Variation variation)
    {
        try
        {
            return File.ReadAllBytes(Path.Combine(FolderOf(variation), InputsHashFile)).SequenceEqual(inputsHash)
                && Summary(variation)["response"] is not null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return false;
        }
    }

    /// <summary>Writes the hash file last, so that it marks only a complete result.</summary>
    public void Save(Variation variation, IReadOnlyList<NamedFile> files) =>
        OutputFolder.Write(FolderOf(variation), [.. files, new NamedFile(InputsHashFile, inputsHash)]);

    public string Describe(Variation variation)
    {
        var response = Summary(variation)["response"]!;
        return $"{variation.Name} {variation.Value}: " +
            $"pollution {(double)response["pollution"]!:N0} for a subsidy of {(double)response["subsidy"]!:N0}";
    }

    /// <returns>Whether every run met its demand.</returns>
    public bool WriteOverview(IReadOnlyList<Variation> variations)
    {
        var (name, runs) = (variations[0].Name, variations.Select(variation => (variation.Value, Summary: Summary(variation))).ToList());
        var rows = runs.ConvertAll(object?[] (run) => [run.Value, .. Columns.Select(column => column.Of(run.Summary))]);

        var page = new HtmlPage($"Sensitivity to {name}");
        page.Paragraph("Each value has its own fee design. Figures are for the carrier's most profitable plan under that scheme.");
        foreach (var column in Columns.Where(column => column.IsCharted))
        {
            page.Figure(new LineChart(name, column.Title, runs.ConvertAll(run => (run.Value, column.Of(run.Summary) ?? 0))));
        }

        page.Table([name, .. Columns.Select(column => column.Title)], rows.Select(object?[] (row) => [$"{row[0]}", .. row[1..]]));
        var header = string.Join(',', Columns.Select(column => column.Name).Prepend("value"));
        OutputFolder.Write(root, [CsvFile.Of("sweep.csv", header, rows, row => row), page.ToFile("sweep.html")]);
        return runs.All(run => Columns[^1].Of(run.Summary) == 0);
    }

    // Escaped, because a setting's name can include a material's name, which may hold any character.
    private string FolderOf(Variation variation) => Path.Combine(root, $"{Uri.EscapeDataString(variation.Name)}={variation.Value}");

    private JsonNode Summary(Variation variation) => JsonNode.Parse(File.ReadAllBytes(Path.Combine(FolderOf(variation), "summary.json")))!;

    private sealed record Column(string Name, string Title, string Section, string Field, bool IsCharted = false)
    {
        public double? Of(JsonNode summary) => (double?)summary[Section]![Field];
    }
}
