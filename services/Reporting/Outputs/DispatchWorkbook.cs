using System.IO.Compression;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CwPipeline.Reporting.Outputs;

/// <summary>The orders by truck and by site. Times are local dates and names are text cells, never formulas.</summary>
internal static class DispatchWorkbook
{
    private static readonly DateTimeOffset NoTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static async Task<NamedFile> Write(DispatchSchedule rota, Localizer say)
    {
        var (day, names) = (rota.Day, rota.Day.Scenario.Sites.ToDictionary(site => site.Id, site => site.Name));
        using var content = new MemoryStream();
        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd hh:mm"), DocumentProperties = null };
        await using (var book = await Spreadsheet.CreateNewAsync(content, options))
        {
            await AddSheet(
                book, say, "Orders", ["Truck", "Fleet", "Leg", "From", "To", "Depart", "Arrive", "Material", "Tonnes", "Site name", "Task"],
                rota.Trucks.SelectMany(truck => truck.Legs, DataCell[] (truck, leg) =>
                [
                    new(truck.Truck), new(truck.Fleet), new(leg.Leg), new(leg.From), new(leg.To), new(leg.Depart.DateTime), new(leg.Arrive.DateTime),
                    new(leg.Material), new(leg.Tonnes), new(names[leg.To]), new(leg.Task(say)),
                ]));
            await AddSheet(
                book, say, "Arrivals", ["Site", "Arrive", "Truck", "From", "Material", "Tonnes in", "Tonnes out", "Site name", "Task"],
                day.Scenario.Sites.SelectMany(site => rota.Arrivals[site.Id]).Select(DataCell[] (arrival) =>
                [
                    new(arrival.Leg.To), new(arrival.Leg.Arrive.DateTime), new(arrival.Truck), new(arrival.Leg.From),
                    new(arrival.Leg.Material ?? arrival.Leg.LoadsMaterial), new(arrival.Leg.Tonnes), new(arrival.Leg.LoadsTonnes),
                    new(names[arrival.Leg.To]), new(arrival.Leg.Task(say)),
                ]));
            if (day.Unserved.Count > 0)
            {
                await AddSheet(book, say, "Unserved", ["Site", "Material", "Tonnes", "Reason"], day.Unserved.Select(DataCell[] (row) =>
                    [new(row.Site), new(row.Material), new(row.Tonnes), new(row.Reason)]));
            }

            if (day.Scenario.Replan is not null)
            {
                await AddSheet(book, say, "Changes", ["Truck", "Fleet", "Change", "Leg", "Depart"], day.Changes.Select(DataCell[] (change) =>
                [
                    new(change.Truck), new(change.Fleet), new(say.Translate($"{change.Kind}")), new(change.FromLeg),
                    new(day.Local(change.FromTime).DateTime),
                ]));
            }

            await book.FinishAsync();
        }

        ForgetTimes(content);
        return new NamedFile("dispatch.xlsx", content.ToArray());
    }

    private static async Task AddSheet(Spreadsheet book, Localizer say, string name, string[] header, IEnumerable<DataCell[]> rows)
    {
        await book.StartWorksheetAsync(say.Translate(name), new WorksheetOptions
        {
            FrozenRows = 1,
            DefaultColumnWidth = 18,
            AutoFilter = new AutoFilterOptions($"A1:{SpreadsheetUtility.GetColumnName(header.Length)}1"),
        });
        await book.AddHeaderRowAsync(Array.ConvertAll(header, title => say.Translate(title)), book.AddStyle(new Style { Font = { Bold = true } }));
        foreach (var row in rows)
        {
            await book.AddRowAsync(row);
        }
    }

    /// <summary>A zip stamps each entry with the clock, which would make two equal runs differ.</summary>
    private static void ForgetTimes(MemoryStream content)
    {
        using var zip = new ZipArchive(content, ZipArchiveMode.Update, leaveOpen: true);
        foreach (var entry in zip.Entries)
        {
            entry.LastWriteTime = NoTime;
        }
    }
}
