using System.Text.Json;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

// The settings that are lists of daily windows: breaks and traffic.
internal sealed partial class SettingsReader
{
    /// <summary>Where each break that was read begins in the text.</summary>
    private readonly List<int> breakOffsets = [];

    private List<DriverBreak> Breaks(JsonProperty entry)
    {
        var items = Periods(entry, "minutes", (1, DailyWindows.MinutesPerDay), InputLimits.Breaks, """{ "minutes": 30, "between": "11:00-12:30" }""");
        foreach (var item in items.Where(item => item.Windows.Count > 1))
        {
            RejectAt(item.Offset, "a break has one window; give each break its own braces");
        }

        breakOffsets.Clear();
        breakOffsets.AddRange(items.Select(item => item.Offset));
        return items.ConvertAll(item => new DriverBreak(item.Number, item.Windows[0]));
    }

    private List<TrafficPeriod> Traffic(JsonProperty entry) =>
    [
        .. Periods(entry, "factor", (1, InputLimits.TrafficFactor), InputLimits.TrafficPeriods, """{ "between": "07:30-09:30", "factor": 1.4 }""")
            .SelectMany(item => item.Windows.Select(window => new TrafficPeriod(window, item.Number))),
    ];

    /// <summary>The valid items of a list whose items each have <c>between</c> and one number.</summary>
    private List<(List<OpenWindow> Windows, double Number, int Offset)> Periods(
        JsonProperty entry, string numberName, (double Least, double Most) range, int limit, string example)
    {
        List<(List<OpenWindow>, double, int)> items = [];
        if (entry.Value.ValueKind != JsonValueKind.Array || entry.Value.EnumerateArray().Any(item => item.ValueKind != JsonValueKind.Object))
        {
            Reject(entry.Name, $"{entry.Name} must be a list such as [{example}]");
            return items;
        }

        foreach (var item in entry.Value.EnumerateArray().Take(limit + 1))
        {
            var (errors, number, windows) = (problems.ErrorCount, (double?)null, new List<OpenWindow>());
            searchFrom = text.IndexOf(item.GetRawText(), searchFrom + 1, StringComparison.Ordinal);
            Apply(entry.Name, item, new()
            {
                [numberName] = Number(range.Least, range.Most, value => number = value),
                ["between"] = Text("a window such as 11:00-12:30", hours =>
                {
                    var isValid = true;
                    windows = HoursText.Parse(hours, _ => isValid = false);
                    return isValid && windows.Count > 0 ? () => { } : null;
                }),
            });
            if (problems.ErrorCount == errors && (number is null || windows.Count == 0))
            {
                RejectAt(searchFrom, $"an item of {entry.Name} lacks {(number is null ? numberName : "between")}; write it as {example}");
            }
            else if (problems.ErrorCount == errors)
            {
                items.Add((windows, number!.Value, searchFrom));
            }
        }

        searchFrom = 0;
        if (Math.Max(entry.Value.GetArrayLength(), items.Sum(item => item.Item1.Count)) > limit)
        {
            Reject(entry.Name, $"{entry.Name} is over the limit of {limit} windows", ProblemCode.OverLimit);
        }

        return items;
    }

    private void CheckBreaks(Settings settings)
    {
        if (settings is { Rules: RuleSet.Paper, Breaks.Count: > 0 })
        {
            Reject("breaks", "the paper's rules have no breaks, since its trucks never wait", ProblemCode.NeedsOperations);
        }

        foreach (var (index, (minutes, window)) in settings.Breaks.Index())
        {
            var (at, hours) = (index < breakOffsets.Count ? breakOffsets[index] : -1, HoursText.Format(window));

            // A window opens at the first such time from the start of the shift on. So one that opens before the shift is the next day's.
            var opens = DailyWindows.Between(settings.ShiftWindow().Opens, window.Opens);
            var length = DailyWindows.Between(window.Opens, window.Closes);
            if (length < minutes)
            {
                RejectAt(at, $"the break of {minutes} minutes is longer than its window, {hours}", ProblemCode.BadBreak);
            }
            else if (settings.Breaks.Take(index).FirstOrDefault(other => other.Between.Overlaps(window)) is { } other)
            {
                RejectAt(at, $"the break windows {HoursText.Format(other.Between)} and {hours} overlap", ProblemCode.BadBreak);
            }
            else if (opens + length - Math.Max(opens, settings.ShiftMinutes()) >= minutes)
            {
                var why = opens + length > DailyWindows.MinutesPerDay
                    ? "opens before the shift, so it counts as the next day's"
                    : "leaves time for it after the shift";
                RejectAt(
                    at,
                    $"the break in {hours} has no effect: the shift is {HoursText.Format(settings.ShiftWindow())}, and the window {why}",
                    ProblemCode.IdleRule);
            }
        }
    }
}
