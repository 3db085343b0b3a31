using System.Globalization;
using System.Text.RegularExpressions;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Finds the time zone that a header, a title or a cell's format names, as in "Time (UTC+8)".</summary>
internal static partial class ZoneText
{
    /// <summary>Null if the text names none, or only by an abbreviation.</summary>
    public static TimeZoneInfo? Find(string text)
    {
        text = InputText.Normalize(text);
        if (IanaName().Match(text) is { Success: true } name && TimeZoneInfo.TryFindSystemTimeZoneById(name.Value, out var named))
        {
            return named;
        }

        if (Offset().Match(text) is { Success: true, Groups: var parts })
        {
            var offset = new TimeSpan(Number(parts["hours"]), Number(parts["minutes"]), 0);
            return offset.TotalHours > 14 ? null : Fixed(parts["sign"].Value == "-" ? -offset : offset);
        }

        return Utc().IsMatch(text) ? TimeZoneInfo.Utc : Beijing().IsMatch(text) ? Fixed(TimeSpan.FromHours(8)) : null;
    }

    /// <summary>An abbreviation such as CST, which several zones share. Null if the text has none.</summary>
    public static string? FindAbbreviation(string text) => Abbreviation().Match(text) is { Success: true } found ? found.Value : null;

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static TimeZoneInfo Fixed(TimeSpan offset) =>
        TimeZoneInfo.CreateCustomTimeZone($"UTC{(offset < TimeSpan.Zero ? '-' : '+')}{offset:hh\\:mm}", offset, null, null);

    [GeneratedRegex("(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)(/[A-Za-z_]+)+")]
    private static partial Regex IanaName();

    [GeneratedRegex(@"(?i)(?:(?:utc|gmt) ?|^|\()(?<sign>[+-]) ?(?<hours>[0-9]{1,2})(?::?(?<minutes>[0-5][0-9]))?(?![0-9])")]
    private static partial Regex Offset();

    [GeneratedRegex(@"(?i)(?<![a-z])(utc|gmt)|(utc|gmt)(?![a-z])|zulu|^z$|\(z\)|世界时|格林")]
    private static partial Regex Utc();

    [GeneratedRegex("(?i)北京时间|北京時間|beijing time|东八区")]
    private static partial Regex Beijing();

    [GeneratedRegex("(?<![A-Za-z])([ECMP][SD]T|[CEW]ES?T|[BIJK]ST|A[CEW][SD]T|HKT|SGT|MSK|BJT)(?![A-Za-z])")]
    private static partial Regex Abbreviation();
}
