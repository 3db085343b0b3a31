using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Reads what a tracker says about its own fixes. Without satellites it goes on reporting, with its last position or a guess.</summary>
internal sealed class FixQuality
{
    /// <summary>Above this horizontal dilution of precision, a fix can be hundreds of metres out.</summary>
    public const double MaxHdop = 20;

    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(10);

    // A column called "status" may be about the load or the engine, so only these words count there.
    private static readonly string[] NoFix = ["v", "void", "invalid", "nofix", "lbs", "未定位", "不定位", "无效", "无效定位", "基站", "基站定位"];
    private static readonly string[] No = ["false", "0", "no", "n", "none", "否"];

    private readonly GpsSettings settings;
    private readonly int? status;
    private readonly int? outdated;
    private readonly int? hdop;
    private readonly int? accuracy;
    private readonly int? age;
    private readonly int? fixedAt;
    private readonly int? reportedAt;

    public FixQuality(Table table, GpsSettings settings)
    {
        var keys = table.Sheet.Header.Cells.Select(cell => HeaderText.Of(cell).Key).ToList();
        (this.settings, status, outdated) = (settings, Find("status", "状态", "定位方式", "定位类型"), Find("outdated", "stale"));
        (hdop, age) = (Find("hdop"), Find("fixage", "fixages", "gpsage"));
        accuracy = Find("accuracy", "accuracym", "horizontalaccuracy", "精度", "定位精度");
        fixedAt = Find("fixtime", "gpstime", "lastfix", "lastfixtime", "定位时间", "gps时间");

        // Not the server's time: a tracker that was out of reach sends good fixes late.
        reportedAt = Find("devicetime", "reporttime", "time", "timestamp", "设备时间", "上报时间", "时间");

        int? Find(params string[] names) => keys.FindIndex(names.Contains) is >= 0 and var index ? index : null;
    }

    public bool IsMarkedBad(Row row) =>
        (row.OptionalText("valid") is { } valid && InputText.Key(valid) is var key && (No.Contains(key) || NoFix.Contains(key)))
        || (row.Cell(status) is { } state && NoFix.Contains(InputText.Key(state)))
        || Number(row, hdop) > MaxHdop || Number(row, accuracy) > 2 * settings.SiteMetres;

    /// <summary>Whether the position was already old when the tracker reported it.</summary>
    public bool IsStale(Row row) => row.Cell(outdated)?.ToLowerInvariant() is "true" or "1" or "yes" || Number(row, age) > MaxAge.TotalSeconds
        || (fixedAt is not null && Time(row, reportedAt) - Time(row, fixedAt) is { } delay && delay > MaxAge && !IsZoneOffset(delay));

    /// <summary>One column may be in UTC and the other in local time.</summary>
    private static bool IsZoneOffset(TimeSpan delay) => delay.TotalHours <= 14.1 && Math.Abs(Math.IEEERemainder(delay.TotalMinutes, 30)) < 1;

    private static double? Number(Row row, int? index) => row.Cell(index) is { } text && ParsedNumber.Of(text) is var number
        ? number.WithPoint ?? number.WithComma
        : null;

    private static DateTimeOffset? Time(Row row, int? index) => row.Cell(index) is not { } text ? null
        : TimeParser.ParseTimestamp(text, TimeZoneInfo.Utc)
            ?? (ParsedDate.Of(text) is { DayFirst: { } date } parsed && (parsed.MonthFirst ?? date) == date
                ? TimeParser.ParseTimeOn(date, parsed.Rest, TimeZoneInfo.Utc)
                : null);
}
