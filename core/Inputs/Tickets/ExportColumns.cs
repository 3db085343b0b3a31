using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>What a person needs in order to map an export's columns.</summary>
/// <param name="NeedsMapping">Whether a needed column is missing, or there are unknown ones that nobody has looked at.</param>
/// <param name="Site">The site that the file's name begins with, if any.</param>
/// <param name="Sites">Those that take loads.</param>
internal sealed record ExportColumns(IReadOnlyList<ExportColumn> Columns, bool NeedsMapping, string? Site, IReadOnlyList<string> Sites)
{
    private const int RowsToSample = 500, Samples = 4, SampleLength = 40;

    /// <exception cref="BadInputException">If the file holds no table.</exception>
    public static ExportColumns Of(NamedFile file, Scenario city, TicketFormat format)
    {
        var problems = new ProblemList();
        var export = TicketExport.Open(file, city.Settings, format, problems);
        problems.ThrowIfAny();
        var (sheet, layout, signature) = export!;
        return new ExportColumns(
            Array.ConvertAll(layout.Cells, cell => new ExportColumn(cell.Header, cell.Column?.Name, cell.SoundWord,
            [
                .. sheet.Body.Take(RowsToSample).Select(line => line.Cells.ElementAtOrDefault(cell.Index) ?? "").Where(text => text is not "")
                    .Select(text => text[..Math.Min(text.Length, SampleLength)]).Distinct().Take(Samples),
            ])),
            !layout.IsComplete || (layout.Unknown.Exists(cell => cell.Header is not "") && !format.Remembered.ContainsKey(signature ?? "")),
            new TicketReader(city, format, problems).SiteIn(file.Name)?.Id,
            [.. city.Sites.Where(site => site.Kind is SiteKind.Facility or SiteKind.Backfill).Select(site => site.Id)]);
    }
}

/// <param name="ReadAs">One of the names that a mapping takes. Null if the column is not known.</param>
/// <param name="SoundWord">The word that marks a sound ticket in it, if one has been given.</param>
internal sealed record ExportColumn(string Header, string? ReadAs, string? SoundWord, IReadOnlyList<string> Samples);
