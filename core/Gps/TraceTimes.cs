using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Gps;

/// <summary>Reads a trace's times, and settles what they leave open: their zone, the order of day and month, or the day itself.</summary>
internal sealed class TraceTimes
{
    private readonly Table table;
    private readonly TraceContext context;
    private readonly TimeZoneInfo zone;
    private readonly Dictionary<string, TimeZoneInfo?> rowZones = [];

    /// <summary>Set if the file has only times of day.</summary>
    private readonly DateOnly? day;

    private bool hasWarnedOfClockChange;

    public TraceTimes(Table table, TraceContext context)
    {
        (this.table, this.context) = (table, context);
        zone = FindZone();
        var sample = table.Sheet.Body.Take(20).Select(line => line.Cells.ElementAtOrDefault(table.Header["time"]!.Index) ?? "").ToList();
        if (table.Header["date"] is null && sample.Count(text => TimeParser.ParseTimeOn(new(2000, 1, 1), text, zone) is not null) > sample.Count / 2)
        {
            day = context.Days.Count == 1 ? context.Days.Single() : null;
            table.Problems.Add(
                day is null ? ProblemCode.BadTime : ProblemCode.Assumed,
                table.FileName,
                day is null ? "its times have no date; give the day with --date" : $"its times are taken to be of {day:O}; otherwise give --date");
        }
    }

    /// <summary>The stated order of day and month, or else the only one that puts the trace on a known day. Null if there is neither.</summary>
    public static string? DateOrder(Table table, TraceContext context)
    {
        var column = (table.Header["date"] ?? table.Header["time"])!.Index;
        if (table.IsDayFirst(column) is not null)
        {
            return context.Settings.DateOrder;
        }

        var dates = table.DatesIn(column).Where(date => date.DayFirst != date.MonthFirst).ToList();
        var (isDayFirst, isMonthFirst) = (dates.Exists(date => IsKnown(date.DayFirst)), dates.Exists(date => IsKnown(date.MonthFirst)));
        if (isDayFirst == isMonthFirst)
        {
            return null;
        }

        table.Problems.Add(ProblemCode.Assumed, table.FileName,
            $"its dates are read with the {(isDayFirst ? "day" : "month")} first, which fits the service day; otherwise give --date-order");
        return isDayFirst ? "dmy" : "mdy";

        bool IsKnown(DateOnly? date) => context.Days.Any(known => date == known || date == known.AddDays(1));
    }

    public DateTimeOffset? Read(Row row)
    {
        var rowZone = ZoneOf(row);
        var time = day is { } date && TimeParser.ParseTimeNearShift(date, context.Settings, row.OptionalText("time") ?? "", rowZone) is { } onDay
            ? onDay
            : row.Time("time", rowZone, "date");

        // A time that gave its own offset has been converted to UTC.
        if (!hasWarnedOfClockChange && time is { Offset.Ticks: not 0 } local && rowZone.IsAmbiguousTime(local))
        {
            hasWarnedOfClockChange = true;
            row.Warn(ProblemCode.Assumed, "the clocks go back, and times in the repeated hour are read as the later; export them with offsets");
        }

        return time;
    }

    private TimeZoneInfo FindZone()
    {
        var (named, place) = (table.ZoneOf("time") ?? table.ZoneOf("date"), table.Sheet.PlaceOf(table.Sheet.Header));
        if (context.Settings.Gps.TimeZone is { } id && TimeZoneInfo.FindSystemTimeZoneById(id) is var stated)
        {
            if (named is not null && named.BaseUtcOffset != stated.BaseUtcOffset)
            {
                table.Problems.Add(ProblemCode.UnusedHeaderText, place, $"the file says {named.Id}, and is read in {id}, as was set");
            }

            return stated;
        }

        if (named is null && table.RemarksOn("time").Select(ZoneText.FindAbbreviation).FirstOrDefault(found => found is not null) is { } unclear)
        {
            table.Problems.Add(ProblemCode.Assumed, place, $"its {unclear} is taken to be {context.Settings.TimeZone}; otherwise give --time-zone");
        }

        return named ?? TimeZoneInfo.FindSystemTimeZoneById(context.Settings.TimeZone);
    }

    private TimeZoneInfo ZoneOf(Row row)
    {
        if (row.OptionalText("time_zone") is not { } text)
        {
            return zone;
        }

        var named = rowZones.TryGetValue(text, out var known) ? known : rowZones[text] = ZoneText.Find(char.IsDigit(text[0]) ? $"+{text}" : text);
        if (named is null)
        {
            row.Reject(ProblemCode.BadTime, $"time_zone is {InputText.Quote(text)}, which is not a zone such as UTC+8 or Asia/Shanghai");
        }

        return named ?? zone;
    }
}
