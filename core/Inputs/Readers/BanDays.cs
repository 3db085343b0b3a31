using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads a ban's calendar days from the columns <c>date</c>, <c>from_date</c>, <c>until_date</c> and <c>days</c>.</summary>
internal static class BanDays
{
    /// <summary>A ban on everything during the row's days. A bad cell rejects the row.</summary>
    public static Ban Read(Row row)
    {
        // Notices put such words as 工作日 under the heading of the date.
        var daysColumn = row.OptionalText("days") is null && row.OptionalText("date") is { } text && WeekdaysText.Parse(text) is not null
            ? "date"
            : "days";
        var (date, from, until) = (daysColumn == "date" ? null : Day(row, "date"), Day(row, "from_date"), Day(row, "until_date"));
        if (date is not null && (from ?? until) is not null)
        {
            row.Reject(ProblemCode.BadTime, "a ban has either a date, or a from_date and an until_date; empty the one or the others");
        }

        return new Ban { FromDate = date ?? from, UntilDate = date ?? until, Days = Weekdays(row, daysColumn) };
    }

    public static bool IsDayText(string cell) => ParsedDate.Of(cell).Either is not null || WeekdaysText.Parse(cell) is not null;

    private static DateOnly? Day(Row row, string column)
    {
        if (row.OptionalText(column) is not { } text || WeekdaysText.Parse(text) is [] || row.Date(column) is not { } day)
        {
            return null;
        }

        // Other tables drop a time of day, which here would narrow the ban.
        var time = ParsedDate.Of(text).Rest;
        if (time.Length > 0 && TimeParser.ParseTimeOn(day, time, TimeZoneInfo.Utc) is { } at
            && !time.StartsWith("00:00", StringComparison.Ordinal) && at.TimeOfDay != TimeSpan.Zero
            && (column == "from_date" || at.TimeOfDay < new TimeSpan(23, 59, 0)))
        {
            row.Reject(ProblemCode.BadTime, $"{column} is {InputText.Quote(text)}; give only the day, and put the time into hours");
        }

        return day;
    }

    private static List<DayOfWeek> Weekdays(Row row, string column)
    {
        if (row.OptionalText(column) is not { } text)
        {
            return [];
        }

        var days = WeekdaysText.Parse(text);
        if (days is null)
        {
            row.Reject(ProblemCode.BadTime, $"{column} is {InputText.Quote(text)}, which is not days of the week such as Mon-Fri");
        }
        else if (WeekdaysText.NamesWorkingDays(text))
        {
            row.Warn(ProblemCode.Assumed, $"{InputText.Quote(text)} is read as Monday to Friday; give any other working day a row with its date");
        }

        return days ?? [];
    }
}
