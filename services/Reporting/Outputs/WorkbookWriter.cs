using System.IO.Compression;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Builds an xlsx file from tables. Times are local, and names are text cells, never formulas.</summary>
internal sealed class WorkbookWriter(Spreadsheet spreadsheet, Localizer localizer)
{
    private static readonly DateTimeOffset FixedTimestamp = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static async Task<NamedFile> Write(string name, Localizer localizer, Func<WorkbookWriter, Task> addSheets)
    {
        using var content = new MemoryStream();
        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd hh:mm"), DocumentProperties = null };
        await using (var spreadsheet = await Spreadsheet.CreateNewAsync(content, options))
        {
            await addSheets(new WorkbookWriter(spreadsheet, localizer));
            await spreadsheet.FinishAsync();
        }

        ResetTimestamps(content);
        return new NamedFile(name, content.ToArray());
    }

    public async Task AddSheet<T>(string name, IEnumerable<T> rows, Column<T>[] columns)
    {
        var shown = Array.FindAll(columns, column => column.IsShown);
        await spreadsheet.StartWorksheetAsync(localizer.Translate(name), new WorksheetOptions
        {
            FrozenRows = 1,
            DefaultColumnWidth = 18,
            AutoFilter = new AutoFilterOptions($"A1:{SpreadsheetUtility.GetColumnName(shown.Length)}1"),
        });
        await spreadsheet.AddHeaderRowAsync(
            Array.ConvertAll(shown, column => localizer.Translate(column.Title)), spreadsheet.AddStyle(new Style { Font = { Bold = true } }));
        foreach (var row in rows)
        {
            await spreadsheet.AddRowAsync(Array.ConvertAll(shown, column => CellOf(column.Cell(row))));
        }
    }

    private static DataCell CellOf(object? value) => value switch
    {
        int count => new(count),
        double number => new(number),
        decimal money => new(money),
        DateTimeOffset time => new(time.DateTime),
        _ => new((string?)value),
    };

    /// <summary>An xlsx file is a zip whose entries carry the time of writing, which would make identical runs' files differ.</summary>
    private static void ResetTimestamps(MemoryStream content)
    {
        using var zip = new ZipArchive(content, ZipArchiveMode.Update, leaveOpen: true);
        foreach (var entry in zip.Entries)
        {
            entry.LastWriteTime = FixedTimestamp;
        }
    }
}
