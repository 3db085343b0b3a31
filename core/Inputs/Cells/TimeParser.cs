using System.Globalization;
using System.Text.RegularExpressions;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Parses timestamps and times of day.</summary>
internal static partial class TimeParser
{
    private static readonly DateTime Anchor = new(2000, 1, 2);

    /// <summary>Parses ISO 8601, 20260302080000, or Unix time in any unit from seconds to nanoseconds. Null for any other form.</summary>
    public static DateTimeOffset? ParseTimestamp(string text, TimeZoneInfo zone)
    {
        if (text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', ..]
            ? DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var moment)
            : DateTime.TryParseExact(text, "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.None, out moment))
        {
            return moment.Year is < InputLimits.FirstTypedYear or > InputLimits.LastTypedYear ? null : InZone(zone, moment);
        }

        return !double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? null
            : number is >= 1e9 and < 4.1e9 ? DateTimeOffset.UnixEpoch.AddSeconds(number)
            : number is >= 1e12 and < 4.1e12 ? DateTimeOffset.UnixEpoch.AddMilliseconds(number)
            : number is >= 1e15 and < 4.1e15 ? DateTimeOffset.UnixEpoch.AddMilliseconds(number / 1e3)
            : number is >= 1e18 and < 4.1e18 ? DateTimeOffset.UnixEpoch.AddMilliseconds(number / 1e6)
            : null;
    }

    /// <summary>
    /// Parses a time of day on the given date, in the zone unless the text has its own offset. Null if the text is not a time of day.
    /// </summary>
    public static DateTimeOffset? ParseTimeOn(DateOnly date, string time, TimeZoneInfo zone)
    {
        time = InEnglish(time).Replace("UTC+", "+", StringComparison.Ordinal).Replace("UTC-", "-", StringComparison.Ordinal)
            .Replace("UTC", "Z", StringComparison.Ordinal).Replace(".m.", "m", StringComparison.OrdinalIgnoreCase);
        if (date.Year is < InputLimits.FirstTypedYear or > InputLimits.LastTypedYear
            || time is not [>= '0' and <= '9', ..] || time.AsSpan(0, Math.Min(3, time.Length)).IndexOf(':') < 0
            || !DateTime.TryParse($"{Anchor:yyyy-MM-dd} {time}", CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var parsed))
        {
            return null;
        }

        return InZone(zone, DateTime.SpecifyKind(date.ToDateTime(TimeOnly.MinValue) + (parsed - Anchor), parsed.Kind));
    }

    /// <summary>
    /// Beside a date, these are times of day too: 930, 093000, 9.30, a spreadsheet's 0.395833, and a database's 1899-12-30 09:30. Other text
    /// is only normalised.
    /// </summary>
    public static string ClockIn(string text) => InputText.Normalize(text) switch
    {
        { Length: >= 3 and <= 6 } digits when digits.All(char.IsAsciiDigit) =>
            digits.Length <= 4 ? $"{digits[..^2]}:{digits[^2..]}" : $"{digits[..^4]}:{digits[^4..^2]}:{digits[^2..]}",
        ['0', '.', _, _, _, ..] share when double.TryParse(share, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var days) =>
            $"{Anchor.AddSeconds(Math.Round(days * 86_400)):HH:mm:ss}",
        var dotted when DottedClock().IsMatch(dotted) => dotted.Replace('.', ':'),
        { Length: > 12 } dated when ParsedDate.Of(dated) is var date && date.Either?.Year <= 1900 => date.Rest,
        var other => other,
    };

    /// <summary>Parses a time of day that belongs to this service day. A shift can cross midnight, so the date nearest to it is taken.</summary>
    public static DateTimeOffset? ParseTimeNearShift(DateOnly day, Settings settings, string time, TimeZoneInfo zone)
    {
        var start = settings.ShiftStartOn(day);
        var end = start.AddMinutes(settings.Horizon() * settings.IntervalMinutes);
        return ((int[])[0, 1, 2, -1]).Select(days => ParseTimeOn(day.AddDays(days), time, zone))
            .MinBy(moment => moment < start ? start - moment : moment > end ? moment - end : TimeSpan.Zero);
    }

    /// <summary>Parses a time such as 8:30 into minutes after midnight; 24:00 gives 0. Null if it is not a time in whole minutes.</summary>
    public static int? ParseMinuteOfDay(string text) => TimeOnly.TryParseExact(
        text.StartsWith("24:00", StringComparison.Ordinal) ? "0" + text[2..] : text,
        ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time) && time.Second == 0
            ? time.Hour * 60 + time.Minute
            : null;

    private static DateTimeOffset InZone(TimeZoneInfo zone, DateTime moment) =>
        new(moment, moment.Kind == DateTimeKind.Utc ? TimeSpan.Zero : zone.GetUtcOffset(moment));

    /// <summary>Chinese puts the half of the day first, as in 下午 2:30, and may write 14时30分.</summary>
    private static string InEnglish(string time) => ChineseTime().Match(time) is { Success: true, Groups: var parts }
        ? $"{parts["h"]}:{parts["m"]}:{(parts["s"].Success ? parts["s"] : "0")}{(parts["am"].Success ? " AM" : parts["pm"].Success ? " PM" : "")}"
        : time;

    [GeneratedRegex(@"^([1-9]|[0-9]{2})(\.[0-5][0-9]){1,2}$")]
    private static partial Regex DottedClock();

    [GeneratedRegex(
        "^(?=.*[^ -~])(?:(?<am>上午|凌晨|早上)|(?<pm>下午|晚上))? ?(?<h>[0-9]{1,2})[:时時点](?<m>[0-9]{1,2})(?:[:分](?:(?<s>[0-9]{1,2})秒?)?)? ?" +
        "(?:(?<am>上午)|(?<pm>下午))?$")]
    private static partial Regex ChineseTime();
}
