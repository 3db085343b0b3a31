using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>The result of reading the sites table.</summary>
/// <param name="Sites">The sites whose kind could be read.</param>
/// <param name="Names">Every id in the table, those of bad rows included, so that other tables do not report such a site as unknown.</param>
/// <param name="Materials">The materials that the <c>accepts</c> column names.</param>
internal sealed record SiteTable(IReadOnlyList<Site> Sites, NameIndex Names, NameIndex Materials)
{
    public bool IsComplete => Sites.Count == Names.All.Count;
}

internal static partial class SiteReader
{
    private static readonly char[] Commas = [',', ';', '、', '，', '；'];
    private static readonly string[] AlwaysOpen = ["24h", "247", "always", "全天", "24小时"];
    private static readonly string[] FacilityColumns = ["pollution_per_tonne", "accepts", "daily_limit_t"];

    private static readonly Dictionary<SiteKind, string> Kinds = new()
    {
        [SiteKind.Depot] = "garage 车场 停车场 车库",
        [SiteKind.Production] = "productionsite 产生 产生点 产废 产废点 产废工地 出土 出土点 出土工地",
        [SiteKind.Backfill] = "backfillsite 回填 回填点 回填场 回填工地",
        [SiteKind.Facility] = "treatmentfacility treatment 处置场 处置厂 处理厂 处理设施 处置设施 消纳场 资源化利用厂 分拣中心",
    };

    public static SiteTable Read(Table table, Datum? statedDatum, bool needsCoordinates)
    {
        var (sites, seen, materials) = (new List<(Site Site, Row Row)>(), new Dictionary<string, int>(), new NameIndex([]));
        var datum = Coordinates.DatumOf(table, statedDatum) ?? Datum.Wgs84;
        foreach (var row in table.Rows())
        {
            var (id, kind) = (row.Text("site"), row.Choice("kind", Kinds));
            var isFirst = id.Length > 0 && row.RequireUnique(seen, id, () => $"the site {InputText.Quote(id)}");
            var site = new Site(
                id, kind ?? default, kind is null or SiteKind.Depot ? 0 : row.IntegerOrMin("trucks_per_interval", 0, InputLimits.Bays))
            {
                Name = row.OptionalText("name"),
                Location = Location(row, datum, needsCoordinates),
                PollutionPerTonne = row.OptionalNumber("pollution_per_tonne", 0, InputLimits.PollutionPerTonne) ?? 0,
                Accepts = [.. Accepts(row).Select(materials.FindOrAdd)],
                OpenHours = OpenHours(row),
                DailyLimit = row.OptionalNumber("daily_limit_t", 0, InputLimits.DailyTonnes),
            };
            if (isFirst && kind is not null)
            {
                WarnOfUnusedCells(row, site.Kind);
                sites.Add((site, row));
            }

            if (seen.Count > InputLimits.Sites)
            {
                row.Reject(ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Sites:N0} sites");
                table.Problems.ThrowIfAny();
            }
        }

        var rows = sites.ToDictionary(site => site.Site.Id, site => site.Row);
        var result = new SiteTable(sites.ConvertAll(site => site.Site), new NameIndex(seen.Keys), materials);
        PlausibilityChecks.CheckLocations(result.Sites, site => rows[site.Id].Place, table.Problems);
        return result;
    }

    private static void WarnOfUnusedCells(Row row, SiteKind kind)
    {
        string[] unused = kind switch
        {
            SiteKind.Facility => [],
            SiteKind.Depot => [.. FacilityColumns, "open_hours", "trucks_per_interval"],
            _ => FacilityColumns,
        };
        foreach (var column in unused.Where(column => row.OptionalText(column) is not (null or "0")))
        {
            row.Warn(ProblemCode.NoEffect, $"{column} has no effect on a site of this kind");
        }
    }

    private static GeoPoint? Location(Row row, Datum datum, bool isNeeded)
    {
        var given = (row.OptionalText("lat") is null ? 0 : 1) + (row.OptionalText("lon") is null ? 0 : 1);
        if (given == 1 || (given == 0 && isNeeded))
        {
            row.Reject(
                ProblemCode.MissingCoordinates,
                given == 1 ? "only one of lat and lon is given" : "lat and lon are empty, and there is no distances table");
        }

        return given == 2 ? Coordinates.Read(row, datum) : null;
    }

    /// <summary>Splits at commas if there are any, so that a material's name may hold spaces. Otherwise splits at spaces.</summary>
    private static string[] Accepts(Row row)
    {
        var text = row.OptionalText("accepts") ?? "";
        return text.Split(text.AsSpan().ContainsAny(Commas) ? Commas : null, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }

    private static List<OpenWindow> OpenHours(Row row)
    {
        List<OpenWindow> windows = [];
        var hours = row.OptionalText("open_hours") is { } given && !AlwaysOpen.Contains(InputText.Key(given)) ? given : "";
        foreach (var text in Dash().Replace(InputText.Normalize(hours), "-")
            .Split([' ', ',', ';', '、', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (text.Split('-') is [var from, var to]
                && TimeParser.ParseMinuteOfDay(from) is { } opens && TimeParser.ParseMinuteOfDay(to) is { } closes)
            {
                windows.Add(new OpenWindow(opens, closes));
            }
            else
            {
                row.Reject(ProblemCode.BadTime, $"open_hours holds {InputText.Quote(text)}, which is not a window such as 08:00-12:00");
            }
        }

        return windows;
    }

    [GeneratedRegex(@" ?(-+|~|〜|至|到|to) ?")]
    private static partial Regex Dash();
}
