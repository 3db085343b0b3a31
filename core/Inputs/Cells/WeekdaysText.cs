using System.Text.RegularExpressions;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Days of the week as text, such as <c>Mon-Fri</c>, <c>Sat Sun</c> or <c>周一至周五</c>.</summary>
internal static partial class WeekdaysText
{
    private const int Week = 7;
    private const string ChineseNumbers = "一二三四五六日";

    private static readonly DayOfWeek[] FromMonday = [.. Enumerable.Range(1, Week).Select(day => (DayOfWeek)(day % Week))];
    private static readonly string[] EveryDay =
        ["all", "any", "alldays", "daily", "everyday", "每天", "每日", "全部", "所有", "不限", "全周"];

    /// <summary>The days from Monday on, or none for every day. Null if any part of the text is something else.</summary>
    /// <remarks>A bare number is refused: it could be a count of days or a day of the month, and weeks begin on different days.</remarks>
    public static List<DayOfWeek>? Parse(string text)
    {
        if (text == "*" || EveryDay.Contains(InputText.Key(text)))
        {
            return [];
        }

        var (days, previous, isRange) = (new SortedSet<int>(), -1, false);
        foreach (var token in Token().Matches(Plain(text)).Where(token => !token.Groups["gap"].Success))
        {
            if (token.Groups["dash"].Success && previous >= 0 && !isRange)
            {
                isRange = true;
            }
            else if (DayIn(token) is >= 0 and var day)
            {
                var first = isRange ? previous : day;
                days.UnionWith(Enumerable.Range(first, (day - first + Week) % Week + 1).Select(each => each % Week));
                (previous, isRange) = (isRange ? -1 : day, false);
            }
            else if (!isRange && (token.Groups["work"].Success || token.Groups["weekend"].Success))
            {
                days.UnionWith(token.Groups["work"].Success ? [0, 1, 2, 3, 4] : [5, 6]);
                previous = -1;
            }
            else
            {
                return null;
            }
        }

        return isRange || days.Count == 0 ? null : [.. days.Select(day => FromMonday[day])];
    }

    /// <summary>Whether it speaks of working days, which holidays move about and <see cref="Parse"/> takes for Monday to Friday.</summary>
    public static bool NamesWorkingDays(string text) =>
        Token().Matches(Plain(text)).Any(token => token.Groups["work"].Success && !token.Value.StartsWith("week", StringComparison.Ordinal));

    /// <summary>Three or more days in a row become a range.</summary>
    public static string Format(IReadOnlyList<DayOfWeek> days) => string.Join(' ', FromMonday.Index().Where(day => days.Contains(day.Item))
        .Select((day, rank) => (Run: day.Index - rank, Name: $"{day.Item}"[..3])).GroupBy(day => day.Run, day => day.Name)
        .Select(run => run.Count() > 2 ? $"{run.First()}-{run.Last()}" : string.Join(' ', run)));

    private static string Plain(string text) => InputText.Simplify(InputText.Normalize(text)).ToLowerInvariant();

    /// <summary>From 0 for Monday. Negative if the token is no day.</summary>
    private static int DayIn(Match token) => token.Groups["number"].Value switch
    {
        [>= '1' and <= '7' and var digit] => digit - '1',
        ['天' or '七'] => Week - 1,
        [var number] => ChineseNumbers.IndexOf(number, StringComparison.Ordinal),
        _ when token.Groups["name"].Value is { Length: > 1 } name => Array.FindIndex(FromMonday, day =>
            $"{day}s".StartsWith(name is "weds" ? "wed" : name, StringComparison.OrdinalIgnoreCase)),
        _ => -1,
    };

    // In Chinese only the first day needs its prefix, as in 周一、三、五. Without any, 三天 would be a count of days.
    [GeneratedRegex(
        @"(?<work>(week|work|working|business) ?days?\b|工作日)|(?<weekend>weekends?\b|周末|双休日)|(?<dash>-+|~|〜|至|到|(to|through|thru)\b)" +
        @"|(?<gap>[\s,;、/&+.和及每逢]|(and|every|on)\b)|(周|星期|礼拜)(?<number>[一二三四五六七日天1-7])" +
        @"|(?<=(周|星期|礼拜).*)(?<number>[一二三四五六七日天])|(?<=[1-7][-~〜至到,、])(?<number>[1-7])|(?<name>[a-z]+)|.")]
    private static partial Regex Token();
}
