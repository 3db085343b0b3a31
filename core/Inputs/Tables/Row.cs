using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>
/// Typed access to one row's cells. A bad cell is recorded as a problem and returns null or a placeholder, so that reading continues and
/// finds the other problems.
/// </summary>
internal sealed class Row(Table table, Line line, ProblemList problems)
{
    private static readonly char[] Commas = [',', ';', '、', '，', '；'];

    private double? rowUnitDivisor;

    public Line Line => line;

    public int LineNumber => line.Number;

    public string Place => table.Sheet.PlaceOf(line);

    public bool IsRejected { get; private set; }

    public void Reject(ProblemCode code, string cause)
    {
        IsRejected = true;
        problems.Add(code, Place, cause);
    }

    public void Warn(ProblemCode code, string cause) => table.Problems.Add(code, Place, cause);

    /// <summary>Rejects the row if an earlier one had the same key.</summary>
    public bool RequireUnique<TKey>(Dictionary<TKey, int> seen, TKey key, Func<string> what)
        where TKey : notnull => seen.TryAdd(key, line.Number) || Fail(ProblemCode.Duplicate, $"{what()} is already given in row {seen[key]}", false);

    public string? Cell(int? index) => index < line.Cells.Length && line.Cells[index.Value] is { Length: > 0 } text ? text : null;

    public string? OptionalText(string column) =>
        table.Header[column] is not { } field || Cell(field.Index) is not { } text || InputText.IsNoValue(text) ? null
        : field.Column.HoldsDigits ? line.ShownDigits?[field.Index] ?? text
        : text;

    /// <summary>A list of names. It is split at commas if there are any, so that a name may hold spaces, and otherwise at spaces.</summary>
    public string[] Names(string column)
    {
        var text = OptionalText(column) ?? "";
        return text.Split(text.AsSpan().ContainsAny(Commas) ? Commas : null, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }

    public string Text(string column) => Cell(table.Header[column]?.Index) ?? Fail(ProblemCode.EmptyCell, $"{column} is empty", "");

    /// <summary>
    /// Looks up a name that another table defines, and returns that table's spelling. Null if it is empty, or unknown, which rejects the
    /// row.
    /// </summary>
    /// <param name="tableName">The other table's name, for the message.</param>
    public string? ResolveName(string column, string name, NameIndex names, string tableName) => name.Length == 0 ? null : names.Find(name)
        ?? Fail<string?>(ProblemCode.UnknownName, $"the {column} {InputText.Quote(name)} is not in the {tableName} table{names.Hint(name)}", null);

    /// <summary>
    /// Takes the weight's unit from a separate column. Text that does not look like a unit is ignored, since the header 单位 means "company"
    /// as well as "unit".
    /// </summary>
    public void TakeUnitFrom(string column)
    {
        var unit = InputText.Key(WithoutPerDay(OptionalText(column) ?? ""));
        rowUnitDivisor = Quantity.Weight.Units.TryGetValue(unit, out var divisor) ? divisor
            : Quantity.IsUnitOfAmount(unit)
                ? Fail<double?>(ProblemCode.UnknownUnit, $"{column} is {InputText.Quote(Text(column))}, and must be {Quantity.Weight.Expected}", null)
                : null;
    }

    /// <param name="range">The range in words, for the message, if the two numbers alone would mislead.</param>
    public double? OptionalNumber(string column, double least, double most, string? range = null) => table.Header[column] is { } field
        ? Number(column, field.Index, field.Column.Quantity!, rowUnitDivisor ?? field.Match.UnitDivisor!.Value, least, most, range)
        : null;

    public double? RequiredNumber(string column, double least, double most, string? range = null) =>
        OptionalText(column) is null ? Fail<double?>(ProblemCode.EmptyCell, $"{column} is empty", null) : OptionalNumber(column, least, most, range);

    /// <summary>A required number. If the cell is bad, rejects the row and returns <paramref name="least"/>.</summary>
    public double NumberOrMin(string column, double least, double most) => RequiredNumber(column, least, most) ?? least;

    public int IntegerOrMin(string column, int least, int most) => NumberOrMin(column, least, most) is var value && double.IsInteger(value)
        ? (int)value
        : Fail(ProblemCode.BadNumber, $"{column} is {value}, which is not a whole number", least);

    /// <param name="divisor">Converts the header's unit to the standard one. A unit in the cell overrides it.</param>
    public double? Number(string what, int index, Quantity quantity, double divisor, double least, double most, string? range = null)
    {
        if (Cell(index) is not { } text || InputText.IsNoValue(text))
        {
            return null;
        }

        var parsed = line.IsNumeric?[index] == true ? ParsedNumber.Of(text) with { WithComma = null } : ParsedNumber.Of(text);
        if (!parsed.IsNumber)
        {
            var expected = quantity == Quantity.Degrees ? "in decimal degrees, such as 30.62" : "a number such as 12.5";
            return Fail<double?>(ProblemCode.BadNumber, $"{what} is {InputText.Quote(text)}, which is not {expected}", null);
        }

        // A format's words may be a currency or a label, so outside a measure they count only if they scale the figure.
        if (parsed.Unit.Length == 0 && line.FormatWords?[index] is { } words
            && (quantity.IsMeasure || HeaderRemarks.IsMultiplier(InputText.Key(words))))
        {
            (parsed, text) = (parsed with { Unit = WithoutPerDay(words) }, $"{text} {words}");
        }

        if (parsed.Unit.Length > 0 && InputText.Key(parsed.Unit) is { Length: > 0 } unit && !quantity.Units.TryGetValue(unit, out divisor))
        {
            return Fail<double?>(ProblemCode.UnknownUnit, $"{what} is {InputText.Quote(text)}, and must be in {quantity.Expected}", null);
        }

        var (withPoint, withComma) = (Converted(parsed.WithPoint ?? parsed.WithComma), Converted(parsed.WithComma ?? parsed.WithPoint));
        var value = withPoint == withComma ? withPoint
            : table.DecimalMark is { } mark ? (mark == '.' ? withPoint : withComma)
            : Fits(withPoint) != Fits(withComma) ? (Fits(withPoint) ? withPoint : withComma)
            : Fail<double?>(ProblemCode.AmbiguousNumber, $"{what} is {InputText.Quote(text)}, which could be {withPoint} or {withComma}", null);
        return value is null || (value >= least && value <= most)
            ? value
            : Fail<double?>(ProblemCode.OutOfRange, $"{what} is {text}, and must be {range ?? $"from {least} to {most}"}", null);

        double Converted(double? number) => Quantity.Convert(number!.Value, divisor);

        bool Fits(double number) => number >= least && number <= most && (quantity != Quantity.Count || double.IsInteger(number));
    }

    /// <summary>Parses an enum value from its name or an alias. Null if the cell holds neither.</summary>
    /// <param name="aliases">Each value's aliases, in the form of <see cref="InputText.Key"/>, separated by spaces.</param>
    public T? Choice<T>(string column, IReadOnlyDictionary<T, string> aliases)
        where T : struct, Enum =>
        Text(column) is not { Length: > 0 } text ? null
        : Choices.Find(text, aliases) ?? Fail<T?>(ProblemCode.BadChoice, Choices.Refusal(column, text, aliases), null);

    /// <summary>
    /// A time of day after the date is ignored. One with a UTC offset is refused unless it is midnight, since the local date could differ.
    /// </summary>
    public DateOnly? Date(string column) => Text(column) is { Length: > 0 } text ? DateFrom(column, text) : null;

    /// <summary>Any number of dates, separated by spaces or commas.</summary>
    public List<DateOnly> Dates(string column)
    {
        // One date may hold spaces and commas itself, as in Mar 2, 2026 or 2026-03-02 00:00.
        var isOne = OptionalText(column) is { } text && ParsedDate.Of(text) is var whole && whole.Either is { } date
            && (whole.Rest.Length == 0 || TimeParser.ParseTimeOn(date, whole.Rest, TimeZoneInfo.Utc) is not null);
        var parts = isOne ? [Text(column)] : Names(column).SelectMany(part => part.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return [.. parts.Select(part => DateFrom(column, part)).OfType<DateOnly>().Distinct()];
    }

    /// <summary>An instant. Without an offset, it is in the zone that the file names for the column, or else in this one.</summary>
    public DateTimeOffset? Time(string column, TimeZoneInfo zone) => Time(column, table.ZoneOf(column) ?? zone, dateColumn: null);

    /// <param name="zone">The zone of a time without an offset.</param>
    /// <param name="dateColumn">Where the date is, if the table keeps it apart from the time of day.</param>
    public DateTimeOffset? Time(string column, TimeZoneInfo zone, string? dateColumn)
    {
        var text = Text(column);
        if (TimeParser.ParseTimestamp(text, zone) is var instant && (instant is not null || text.Length == 0))
        {
            return instant;
        }

        var clock = TimeParser.ClockIn(text);
        var hasDateColumn = dateColumn is not null && table.Header[dateColumn] is not null
            && ParsedDate.Of(clock).Either is null;
        return (hasDateColumn ? Date(dateColumn!) is { } day ? (day, clock) : null : DateIn(column, text))
            is not var (date, rest) ? null
            : TimeParser.ParseTimeOn(date, rest.Length == 0 && line.IsNumeric is not null ? "0:00" : rest, zone)
                ?? Fail<DateTimeOffset?>(
                    ProblemCode.BadTime, $"{column} is {InputText.Quote(text)}, which is not a time such as 2026-03-02T08:00+08:00", null);
    }

    private static string WithoutPerDay(string unit) =>
        InputText.Normalize(unit).Split('/') is [var amount, "d" or "day" or "日" or "天"] ? amount : unit;

    private DateOnly? DateFrom(string column, string text) => DateIn(column, text) is not var (date, rest) ? null
        : rest.Length == 0 || (TimeParser.ParseTimeOn(date, rest, TimeZoneInfo.Utc) is not null
            && (rest.StartsWith("00:00", StringComparison.Ordinal) || !rest.AsSpan().ContainsAny("ZUG+-"))) ? date
        : Fail<DateOnly?>(ProblemCode.BadTime, $"{column} is {InputText.Quote(text)}, which is not a date such as 2026-03-02", null);

    private (DateOnly Date, string After)? DateIn(string column, string text)
    {
        var parsed = ParsedDate.Of(text);
        var (dayFirst, monthFirst) = (parsed.Either, parsed.MonthFirst ?? parsed.DayFirst);
        if (parsed.ShortYearFirst is { } yearFirst && dayFirst is not null && yearFirst != dayFirst
            && !table.IsYearLast(table.Header[column]!.Index))
        {
            Reject(ProblemCode.AmbiguousDate, $"{column} is {InputText.Quote(text)}, which could be {dayFirst:O} or {yearFirst:O}");
            return null;
        }

        var date = dayFirst == monthFirst
            ? dayFirst ?? Fail<DateOnly?>(ProblemCode.BadTime, $"{column} is {InputText.Quote(text)}, which is not a date such as 2026-03-02", null)
            : table.IsDayFirst(table.Header[column]!.Index) is { } isDayFirst ? (isDayFirst ? dayFirst : monthFirst)
            : Fail<DateOnly?>(ProblemCode.AmbiguousDate, $"{column} is {InputText.Quote(text)}, which could be {dayFirst:O} or {monthFirst:O}", null);
        return date is not { } day ? null
            : day.Year is >= InputLimits.FirstTypedYear and <= InputLimits.LastTypedYear ? (day, parsed.Rest)
            : Fail<(DateOnly, string)?>(
                ProblemCode.OutOfRange, $"the year {day.Year} is outside {InputLimits.FirstTypedYear} to {InputLimits.LastTypedYear}", null);
    }

    private T Fail<T>(ProblemCode code, string cause, T fallback)
    {
        Reject(code, cause);
        return fallback;
    }
}
