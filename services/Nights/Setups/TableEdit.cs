using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Setups;

/// <summary>What is to become of one table: a new file, new cells, or its removal. Exactly one is given.</summary>
internal sealed record TableEdit(UploadedFile? File = null, EditedCells? Cells = null, bool Remove = false)
{
    /// <returns>The table's new file. Null if the setup is to have none.</returns>
    public NamedFile? Apply(SetupTable table, IReadOnlyList<NamedFile> files, Settings settings, ProblemList problems) => this switch
    {
        { File: { } file, Cells: null, Remove: false } => Upload(table, file),
        { File: null, Cells: { } cells, Remove: false } => Edit(table, cells, files, settings, problems),
        { File: null, Cells: null, Remove: true } => null,
        _ => throw new BadInputException($"give {table.Name} exactly one of file, cells and remove"),
    };

    private static NamedFile Upload(SetupTable table, UploadedFile file) =>
        !InputFiles.HasTableExtension(file.Name) ? throw ProblemCode.UnknownEncoding.ToException(table.Name, "the file must be CSV or a workbook")
        : file.Content.Length > InputLimits.FileMegabytes << 20
            ? throw ProblemCode.OverLimit.ToException(table.Name, $"the file is over the limit of {InputLimits.FileMegabytes} MB")
        : new NamedFile(table.Name + Path.GetExtension(file.Name).ToLowerInvariant(), file.Content);

    private static NamedFile? Edit(SetupTable table, EditedCells cells, IReadOnlyList<NamedFile> files, Settings settings, ProblemList problems)
    {
        var original = table.FileIn(files);
        var isWorkbook = original is not null && WorkbookLines.IsWorkbook(original);
        var name = original is null || isWorkbook ? $"{table.Name}.csv" : original.Name;
        if (!SetupTable.Editable.Contains(table))
        {
            throw ProblemCode.NotEditable.ToException(table.Name, "this table can only be uploaded");
        }

        EditableTable.RequireSize(name, cells.Rows.Count, cells.Rows.Append(cells.Header).Max(row => row?.Length ?? 0));
        var before = table.CellsIn(files, settings);
        var after = before with { Header = Texts(cells.Header), Rows = [.. cells.Rows.Select(Texts)] };
        var (unchanged, edited) = (before.ToCsv(name), after.ToCsv(name));
        if (edited.Content.AsSpan().SequenceEqual(unchanged.Content))
        {
            return original;
        }

        // Text is safe in a workbook, so only what a CSV held already is let through.
        HashSet<string> known = isWorkbook ? [] : [.. before.Formulas().Select(cell => cell.Text)];
        foreach (var (row, text) in after.Formulas().Where(cell => !known.Contains(cell.Text)))
        {
            problems.Add(ProblemCode.LooksLikeFormula, $"{name}, row {row}", $"a spreadsheet would run {InputText.Quote(text)} as a formula");
        }

        if (isWorkbook)
        {
            var isFaithful = Meaning(files) == Meaning(table.ReplaceIn(files, unchanged));
            problems.Add(isFaithful ? ProblemCode.WorkbookBecomesCsv : ProblemCode.NotEditable, original!.Name, isFaithful
                ? $"it becomes {name}, with every cell of its table; its formats, formulas and other sheets stay in the earlier versions"
                : "as CSV, its cells would be read differently");
        }

        return edited;
    }

    /// <summary>JSON can put a null anywhere in a list, and a line of CSV needs at least one cell.</summary>
    private static string[] Texts(string?[]? row) => [.. (row ?? []).DefaultIfEmpty().Select(cell => cell ?? "")];

    /// <summary>A hash of what is read from the files, or null if they have errors.</summary>
    private static string? Meaning(IReadOnlyList<NamedFile> files)
    {
        try
        {
            return Document.Of(ScenarioReader.ReadStoredSetup(files) with { Roads = null }).Id;
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}

/// <param name="Name">Only its extension counts.</param>
internal sealed record UploadedFile(string Name, byte[] Content);

/// <summary>The whole table below its titles, which stay as they are.</summary>
internal sealed record EditedCells(string[] Header, IReadOnlyList<string[]> Rows);
