using System.Globalization;
using System.Text.RegularExpressions;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>
/// A date parsed both ways, day first and month first, since text such as 2/3/2026 is valid in both. A reading that is not valid is null.
/// </summary>
/// <param name="Rest">What follows it, such as a time of day.</param>
internal readonly partial record struct ParsedDate(DateOnly? DayFirst, DateOnly? MonthFirst, string Rest)
{
    /// <summary>Day zero of spreadsheet date serials. Only numbers that fall in the years 1970 to 2200 are taken as serials.</summary>
    public static readonly DateTime SerialOrigin = new(1899, 12, 30);

    private static readonly string[] MonthNameFormats =
    [
        .. from form in (string[])["d MMM yyyy", "MMM d yyyy", "yyyy MMM d", "d MMM yy", "dddd MMM d yyyy", "dddd d MMM yyyy"]
           from month in (string[])["MMM", "MMMM"]
           select form.Replace("MMM", month, StringComparison.Ordinal),
    ];

    /// <summary>The day-first reading if that is valid, or else the month-first one. Null if the text is no date.</summary>
    public DateOnly? Either => DayFirst ?? MonthFirst;

    /// <summary>Whether the year was taken to be the last two digits, as in 25/03/26.</summary>
    public bool HasShortYear { get; private init; }

    /// <summary>A third reading of such a date, as 2025-03-26. Null if that is not valid, or is before 2020.</summary>
    public DateOnly? ShortYearFirst { get; private init; }

    /// <summary>True if only the day-first reading is valid, false if only the month-first one is, and otherwise null.</summary>
    public bool? ProvesDayFirst => (DayFirst, MonthFirst) switch { (not null, null) => true, (null, not null) => false, _ => null };

    public static bool IsSerial(double days) => days is >= 25_569 and < 110_000;

    public static ParsedDate Of(string text)
    {
        text = InputText.Normalize(text).TrimStart('\'');
        if (YearFirst().Match(text) is { Success: true, Groups: var iso })
        {
            return Unambiguous(DateOrNull(iso["y"], iso["m"], iso["d"]), iso["rest"].Value);
        }

        if (YearLast().Match(text) is { Success: true, Groups: var parts })
        {
            // Nobody writes the month first with dots.
            var dayFirst = DateOrNull(parts["y"], parts["b"], parts["a"]);
            return new(dayFirst, parts["mark"].Value == "." ? dayFirst : DateOrNull(parts["y"], parts["a"], parts["b"]), parts["rest"].Value)
            {
                HasShortYear = parts["y"].Length == 2,
                ShortYearFirst = parts["y"].Length == 2 && Number(parts["a"]) >= 20 ? DateOrNull(parts["a"], parts["b"], parts["y"]) : null,
            };
        }

        if (double.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var days) && IsSerial(days))
        {
            var moment = SerialOrigin.AddSeconds(Math.Round(days * 86_400));
            return Unambiguous(DateOnly.FromDateTime(moment), double.IsInteger(days) ? "" : $"{moment:HH:mm:ss}");
        }

        // Taiwan counts years from 1912.
        if (RepublicYear().Match(text) is { Success: true, Groups: var local })
        {
            return Of($"{Number(local["y"]) + 1911}{local["rest"].Value}");
        }

        var time = TimeOfDay().Match(text);
        var words = string.Join(' ', text[..^time.Length].Split([' ', '-', ',', '.', '/'], StringSplitOptions.RemoveEmptyEntries));
        return Unambiguous(
            DateOnly.TryParseExact(words, MonthNameFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var named) ? named : null,
            time.Groups["rest"].Value);
    }

    private static ParsedDate Unambiguous(DateOnly? date, string rest) => new(date, date, rest);

    private static DateOnly? DateOrNull(Group year, Group month, Group day)
    {
        var (y, m, d) = (Number(year) + (year.Length == 2 ? 2000 : 0), Number(month), Number(day));
        return y > 0 && m is >= 1 and <= 12 && d > 0 && d <= DateTime.DaysInMonth(y, m) ? new DateOnly(y, m, d) : null;
    }

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(?<y>[0-9]{4})(?: ?[-/.年] ?(?<m>[0-9]{1,2}) ?[-/.月] ?(?<d>[0-9]{1,2})(?![0-9]) ?[日号]?" +
        @"|(?<m>[0-9]{2})(?<d>[0-9]{2})(?![0-9]))[ T]*(?<rest>.*)$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})(?<mark>[-/.])(?<b>[0-9]{1,2})\k<mark>(?<y>[0-9]{4}|[0-9]{2})(?:[ T,]+(?<rest>.*))?$")]
    private static partial Regex YearLast();

    [GeneratedRegex("^(?:民[國国] ?)?(?<y>1[0-9]{2})(?<rest> ?[-/.年].*)$")]
    private static partial Regex RepublicYear();

    [GeneratedRegex("(?: at)? (?<rest>[0-9]{1,2}:[0-9]{2}.*)$")]
    private static partial Regex TimeOfDay();
}
