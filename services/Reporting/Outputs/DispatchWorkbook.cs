using System.IO.Compression;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>dispatch.xlsx</c>: the orders by truck and by site. Times are local, and names are text cells, never formulas.</summary>
internal static class DispatchWorkbook
{
    private static readonly DateTimeOffset FixedTimestamp = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static async Task<NamedFile> Write(DispatchSchedule schedule, Localizer localizer)
    {
        var (day, names) = (schedule.Day, schedule.Day.Scenario.Sites.ToDictionary(site => site.Id, site => site.Name));
        using var content = new MemoryStream();
        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd hh:mm"), DocumentProperties = null };
        await using (var workbook = await Spreadsheet.CreateNewAsync(content, options))
        {
            await AddSheet(
                workbook, localizer, "Orders", ["Truck", "Fleet", "Leg", "From", "To", "Depart", "Arrive", "Material", "Tonnes", "Site name", "Task"],
                schedule.Trucks.SelectMany(truck => truck.Legs, DataCell[] (truck, leg) =>
                [
                    new(truck.Truck), new(truck.Fleet), new(leg.Leg), new(leg.From), new(leg.To), new(leg.Depart.DateTime), new(leg.Arrive.DateTime),
                    new(leg.Material), new(leg.Tonnes), new(names[leg.To]), new(leg.DescribeTask(localizer)),
                ]));
            await AddSheet(
                workbook, localizer, "Arrivals", ["Site", "Arrive", "Truck", "From", "Material", "Tonnes in", "Tonnes out", "Site name", "Task"],
                day.Scenario.Sites.SelectMany(site => schedule.Arrivals[site.Id]).Select(DataCell[] (arrival) =>
                [
                    new(arrival.Leg.To), new(arrival.Leg.Arrive.DateTime), new(arrival.Truck), new(arrival.Leg.From),
                    new(arrival.Leg.Material ?? arrival.Leg.LoadsMaterial), new(arrival.Leg.Tonnes), new(arrival.Leg.LoadsTonnes),
                    new(names[arrival.Leg.To]), new(arrival.Leg.DescribeTask(localizer)),
                ]));
            if (day.Unserved.Count > 0)
            {
                await AddSheet(
                    workbook, localizer, "Unserved", ["Site", "Material", "Tonnes", "Reason"],
                    day.Unserved.Select(DataCell[] (row) => [new(row.Site), new(row.Material), new(row.Tonnes), new(row.Reason)]));
            }

            if (day.Scenario.Replan is not null)
            {
                await AddSheet(
                    workbook, localizer, "Changes", ["Truck", "Fleet", "Change", "Leg", "Depart"],
                    day.Changes.Select(DataCell[] (change) =>
                    [
                        new(change.Truck), new(change.Fleet), new(localizer.Translate($"{change.Kind}")), new(change.FromLeg),
                        new(day.Local(change.FromTime).DateTime),
                    ]));
            }

            await workbook.FinishAsync();
        }

        ResetTimestamps(content);
        return new NamedFile("dispatch.xlsx", content.ToArray());
    }

    private static async Task AddSheet(Spreadsheet workbook, Localizer localizer, string name, string[] header, IEnumerable<DataCell[]> rows)
    {
        await workbook.StartWorksheetAsync(localizer.Translate(name), new WorksheetOptions
        {
            FrozenRows = 1,
            DefaultColumnWidth = 18,
            AutoFilter = new AutoFilterOptions($"A1:{SpreadsheetUtility.GetColumnName(header.Length)}1"),
        });
        await workbook.AddHeaderRowAsync(
            Array.ConvertAll(header, title => localizer.Translate(title)), workbook.AddStyle(new Style { Font = { Bold = true } }));
        foreach (var row in rows)
        {
            await workbook.AddRowAsync(row);
        }
    }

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
