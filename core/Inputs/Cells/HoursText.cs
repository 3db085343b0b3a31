using System.Text.RegularExpressions;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Daily windows as text, such as <c>08:00-12:00 13:00-18:00</c>.</summary>
internal static partial class HoursText
{
    private static readonly string[] Always = ["24h", "247", "always", "allday", "全天", "24小时"];

    /// <summary>No windows means all day.</summary>
    /// <param name="reject">Called with the end of a message, for each part that is no window.</param>
    public static List<OpenWindow> Parse(string? hours, Action<string> reject)
    {
        List<OpenWindow> windows = [];
        foreach (var text in Dash().Replace(InputText.Normalize(hours is null || Always.Contains(InputText.Key(hours)) ? "" : hours), "-")
            .Split([' ', ',', ';', '、', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (text.Split('-') is [var from, var to]
                && TimeParser.ParseMinuteOfDay(from) is { } opens && TimeParser.ParseMinuteOfDay(to) is { } closes)
            {
                windows.Add(new OpenWindow(opens, closes));
            }
            else
            {
                reject($"holds {InputText.Quote(text)}, which is not a window such as 08:00-12:00");
            }
        }

        return windows;
    }

    public static string Format(OpenWindow window) => $"{Clock(window.Opens)}-{Clock(window.Closes)}";

    public static string Format(IEnumerable<OpenWindow> windows) => string.Join(' ', windows.Select(Format));

    private static string Clock(int minute) => $"{minute / 60:00}:{minute % 60:00}";

    [GeneratedRegex(@" ?(-+|~|〜|至|到|to) ?")]
    private static partial Regex Dash();
}
