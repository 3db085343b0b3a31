using System.Globalization;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion.Tables;

namespace CwPipeline.Ingestion.Readers;

internal static class SiteReader
{
    private static readonly string[] FacilityColumns = ["pollution_per_tonne", "accepts", "daily_limit_t"];

    public static List<Site> Read(Table table, bool needsCoordinates)
    {
        List<Site> sites = [];
        Dictionary<string, int> seen = [];
        foreach (var row in table.Rows(["site", "kind", "trucks_per_interval"], ["name", "lat", "lon", "open_hours", .. FacilityColumns]))
        {
            var (id, kind) = (row.Text("site"), row.Choice<SiteKind>("kind"));
            row.RequireUnique(seen, id, $"the site '{id}'");
            if (row.IsRejected)
            {
                continue;
            }

            WarnOfUnusedCells(row, kind, table.Problems);
            sites.Add(new Site(id, kind, kind == SiteKind.Depot ? 0 : row.Whole("trucks_per_interval", 0, InputLimits.TrucksPerInterval))
            {
                Name = row.OptionalText("name"),
                Location = Location(row, needsCoordinates),
                PollutionPerTonne = row.OptionalNumber("pollution_per_tonne", 0, 1e6) ?? 0,
                Accepts = Words(row, "accepts"),
                OpenHours = [.. Words(row, "open_hours").Select(window => Window(row, window))],
                DailyLimit = row.OptionalNumber("daily_limit_t", 0, 1e9),
            });

            if (sites.Count > InputLimits.Sites)
            {
                row.Reject($"the scenario is over the limit of {InputLimits.Sites:N0} sites");
                break;
            }
        }

        return sites;
    }

    private static void WarnOfUnusedCells(Row row, SiteKind kind, Problems problems)
    {
        string[] unused = kind switch
        {
            SiteKind.Facility => [],
            SiteKind.Depot => [.. FacilityColumns, "open_hours", "trucks_per_interval"],
            _ => FacilityColumns,
        };
        foreach (var column in unused.Where(column => row.OptionalText(column) is not (null or "0")))
        {
            problems.Warn(row.Place, $"{column} has no effect on a site of this kind");
        }
    }

    private static GeoPoint? Location(Row row, bool isNeeded)
    {
        switch (row.OptionalNumber("lat", -90, 90), row.OptionalNumber("lon", -180, 180))
        {
            case ({ } latitude, { } longitude):
                return new GeoPoint(latitude, longitude);
            case (null, null) when !isNeeded:
                return null;
            case (null, null):
                row.Reject("lat and lon are empty, and the scenario has no distances table to use instead");
                return null;
            default:
                row.Reject("only one of lat and lon is given");
                return null;
        }
    }

    private static string[] Words(Row row, string column) =>
        row.OptionalText(column)?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static OpenWindow Window(Row row, string text)
    {
        if (text.Split('-') is [var from, var to] && Minute(from) is { } opens && Minute(to) is { } closes)
        {
            return new OpenWindow(opens, closes);
        }

        row.Reject($"open_hours holds '{text}', which is not a window such as 08:00-12:00");
        return default;
    }

    private static int? Minute(string text) =>
        TimeOnly.TryParseExact(text == "24:00" ? "0:00" : text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time.Hour * 60 + time.Minute
            : null;
}
