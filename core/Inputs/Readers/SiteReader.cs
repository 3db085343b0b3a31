using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>The result of reading the sites table.</summary>
/// <param name="Sites">The sites whose kind could be read.</param>
/// <param name="Names">Every id in the table, those of bad rows included, so that other tables do not report such a site as unknown.</param>
/// <param name="Materials">The materials that the <c>accepts</c> column names.</param>
/// <param name="Rows">Each site's row, by its id.</param>
internal sealed record SiteTable(IReadOnlyList<Site> Sites, NameIndex Names, NameIndex Materials, IReadOnlyDictionary<string, Row> Rows)
{
    public bool IsComplete => Sites.Count == Names.All.Count;
}

internal static class SiteReader
{
    private static readonly string[] FacilityColumns = ["pollution_per_tonne", "accepts", "daily_limit_t", "market_fee"];

    private static readonly Dictionary<SiteKind, string> Kinds = new()
    {
        [SiteKind.Depot] = "garage 车场 停车场 车库",
        [SiteKind.Production] = "productionsite 产生 产生点 产废 产废点 产废工地 出土 出土点 出土工地",
        [SiteKind.Backfill] = "backfillsite 回填 回填点 回填场 回填工地",
        [SiteKind.Facility] = "treatmentfacility treatment 处置场 处置厂 处理厂 处理设施 处置设施 消纳场 资源化利用厂 分拣中心",
        [SiteKind.Charger] = "chargingstation chargepoint swapstation batteryswap 充电站 充电桩 充电点 换电站 充换电站",
    };

    /// <param name="isStored">Whether the table is of a stored setup, whose finer market fees are rounded and not refused.</param>
    public static SiteTable Read(Table table, Datum? statedDatum, bool needsCoordinates, bool isStored)
    {
        var (sites, seen, materials) = (new List<(Site Site, Row Row)>(), new Dictionary<string, int>(), new NameIndex([]));
        var zones = new NameIndex([]);
        var datum = Coordinates.DatumOf(table, statedDatum) ?? Datum.Wgs84;
        foreach (var row in table.Rows())
        {
            var (id, kind) = (row.Text("site"), row.Choice("kind", Kinds));
            if (kind is not null && seen.TryGetValue(id, out var first) && sites.Exists(other => other.Site.Id == id && other.Site.Kind != kind))
            {
                row.Reject(ProblemCode.SiteOfTwoKinds, $"{InputText.Quote(id)} has another kind in row {first}; a site of two kinds needs two ids");
                continue;
            }

            var isFirst = id.Length > 0 && row.RequireUnique(seen, id, () => $"the site {InputText.Quote(id)}");
            var site = new Site(
                id, kind ?? default, kind is null or SiteKind.Depot ? 0 : row.IntegerOrMin("trucks_per_interval", 0, InputLimits.Bays))
            {
                Name = row.OptionalText("name"),
                Location = Location(row, datum, needsCoordinates),
                PollutionPerTonne = row.OptionalNumber("pollution_per_tonne", 0, InputLimits.PollutionPerTonne) ?? 0,
                Accepts = [.. row.Names("accepts").Select(materials.FindOrAdd)],
                OpenHours = HoursText.Parse(row.OptionalText("open_hours"), cause => row.Reject(ProblemCode.BadTime, $"open_hours {cause}")),
                DailyLimit = row.OptionalNumber("daily_limit_t", 0, InputLimits.DailyTonnes),
                ServiceMinutes = row.OptionalNumber("service_minutes", 0, InputLimits.ServiceMinutes) is > 0 and var minutes && kind != SiteKind.Depot
                    ? minutes
                    : null,
                Zones = [.. row.Names("zone").Select(zones.FindOrAdd).Distinct()],
                Carrier = kind is SiteKind.Production or SiteKind.Facility ? row.OptionalText("carrier") : null,
                ChargeKw = row.OptionalNumber("charge_kw", 0, InputLimits.ChargeKw) is { } kw && kind == SiteKind.Charger ? kw : 0,
                MarketFee = row.OptionalNumber("market_fee", -InputLimits.Money, InputLimits.Money) is { } fee && kind == SiteKind.Facility
                    ? isStored ? WholeCents.Round(fee) : row.RequireWholeCents("market_fee", fee)
                    : null,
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
        var result = new SiteTable(sites.ConvertAll(site => site.Site), new NameIndex(seen.Keys), materials, rows);
        PlausibilityChecks.CheckLocations(result.Sites, site => rows[site.Id].Place, table.Problems);
        return result;
    }

    private static void WarnOfUnusedCells(Row row, SiteKind kind)
    {
        string[] unused = kind switch
        {
            SiteKind.Facility => ["charge_kw"],
            SiteKind.Production => [.. FacilityColumns, "charge_kw"],
            SiteKind.Backfill => [.. FacilityColumns, "charge_kw", "carrier"],
            SiteKind.Charger => [.. FacilityColumns, "carrier"],
            _ => [.. FacilityColumns, "open_hours", "trucks_per_interval", "service_minutes", "charge_kw", "carrier"],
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
}
