using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>Reads weighbridges' exports. Names stay as written, since each service date has its own sites and trucks.</summary>
/// <param name="city">For its settings, and the site of a file that names none.</param>
internal sealed class TicketReader(Scenario city, TicketFormat format, ProblemList problems)
{
    private readonly SiteNames sites = new(city.Sites);

    /// <summary>The <see cref="TicketExport.Signature"/> of each file that has been read.</summary>
    public HashSet<string> Signatures { get; } = [];

    /// <exception cref="BadInputException">If a file as a whole cannot be read. None is then used.</exception>
    public List<Ticket> Read(IReadOnlyList<NamedFile> files)
    {
        // Counting lines refuses an oversized export in a moment, where reading it would take a while.
        if (files.Where(file => !WorkbookLines.IsWorkbook(file)).Sum(file => file.Content.AsSpan().Count((byte)'\n')) > 1.01 * InputLimits.Tickets)
        {
            throw TooMany(files[^1]);
        }

        List<Ticket> tickets = [];
        foreach (var file in files)
        {
            if (TicketExport.Open(file, city.Settings, format, problems) is { } export)
            {
                tickets.AddRange(tickets.Count + export.Sheet.Body.Count > InputLimits.Tickets ? throw TooMany(file) : Read(export));
                Signatures.UnionWith(export.Signature is { } signature ? [signature] : []);
            }
        }

        problems.ThrowIfAny();
        return tickets;
    }

    /// <summary>The site whose id or name a file's name begins with, as in <c>TIP-march.csv</c>. A bare number is more likely a date.</summary>
    public Site? SiteIn(string fileName) => Enumerable.Range(1, Math.Max(0, fileName.Length - 1)).Reverse()
        .Where(end => fileName[..end].Any(char.IsLetter)
            && (!char.IsLetterOrDigit(fileName[end]) || char.IsAscii(fileName[end]) != char.IsAscii(fileName[end - 1])))
        .Select(end => sites.Find(fileName[..end], SiteKind.Facility)).FirstOrDefault(site => site?.Kind is SiteKind.Facility or SiteKind.Backfill);

    private static BadInputException TooMany(NamedFile file) =>
        ProblemCode.OverLimit.ToException(file.Name, $"it is over the limit of {InputLimits.Tickets:N0} tickets at a time");

    private IEnumerable<Ticket> Read(TicketExport export)
    {
        var (sheet, layout, _) = export;
        var (site, errors) = (SiteOf(export), problems.ErrorCount);
        if (!layout.Check(sheet.PlaceOf(sheet.Header), hasSite: site is not null, problems))
        {
            return [];
        }

        var sample = new WeightSample(layout, sheet, city.Settings.DecimalMark);
        var weights = new TicketWeights(layout, sample, problems);

        // With no numeric columns to judge by, the table takes the sample's decimal mark.
        var table = new Table(sheet, layout.AsHeader(sheet.Header), city.Settings with { DecimalMark = sample.DecimalMark }, problems, [])
        {
            HasSettledUnits = true,
        };
        return problems.ErrorCount > errors ? [] : new TicketRows(table, weights, TicketWords.Of(layout, sheet), site, city.Settings).Read();
    }

    private string? SiteOf(TicketExport export)
    {
        if (format.Site is { } given)
        {
            return sites.Find(given, SiteKind.Facility)?.Id
                ?? throw new BadInputException($"the tickets' site is given as {InputText.Quote(given)}, and the sites table has no such site");
        }

        var named = export.Layout[TicketColumns.Site] is null ? SiteIn(export.Sheet.FileName)?.Id : null;
        if (named is not null)
        {
            problems.Add(ProblemCode.Assumed, export.Sheet.FileName, $"its tickets are taken to be from {named}, as its name says");
        }

        return named;
    }
}
