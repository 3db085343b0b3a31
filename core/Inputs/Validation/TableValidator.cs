namespace CwPipeline.Core.Inputs.Validation;

/// <summary>Checks one list of records that was built in code, and reports each problem as a reader would for that row of a file.</summary>
internal sealed class TableValidator<T>(string table, IReadOnlyList<T> rows, ProblemList problems)
{
    /// <param name="cause">What is wrong with a row; null if nothing is.</param>
    public TableValidator<T> Each(ProblemCode code, Func<T, string?> cause)
    {
        foreach (var (index, row) in rows.Index())
        {
            if (cause(row) is { } text)
            {
                problems.Add(code, $"{table}, row {index + 1}", text);
            }
        }

        return this;
    }

    public TableValidator<T> Named(string column, Func<T, string?> name) =>
        Each(ProblemCode.EmptyCell, row => string.IsNullOrWhiteSpace(name(row)) ? $"{column} is empty" : null);

    /// <summary>Null passes, and NaN fails.</summary>
    public TableValidator<T> InRange(string column, Func<T, double?> value, double least, double most) => Each(
        ProblemCode.OutOfRange,
        row => value(row) is { } number && !(number >= least && number <= most) ? $"{column} is {number}, and must be from {least} to {most}" : null);

    public TableValidator<T> InWholeCents(string column, Func<T, double?> rate) =>
        Each(ProblemCode.FinerThanCents, row => RatePrecision.Fault(column, rate(row)));

    public TableValidator<T> Defined<TEnum>(string column, Func<T, TEnum> value)
        where TEnum : struct, Enum => Each(
        ProblemCode.BadChoice,
        row => Enum.IsDefined(value(row)) ? null : $"{column} is {value(row)}, and must be one of {string.Join(", ", Enum.GetNames<TEnum>())}");

    /// <param name="what">What the known names are, as in "the depots".</param>
    public TableValidator<T> Known(string column, Func<T, string?> name, IEnumerable<string> known, string what)
    {
        var names = known.ToHashSet<string?>();
        return Each(ProblemCode.UnknownName, row => names.Contains(name(row)) ? null : $"{column} is '{name(row)}', which is not one of {what}");
    }

    public TableValidator<T> Unique<TKey>(Func<T, TKey> key)
    {
        HashSet<TKey> seen = [];
        return Each(ProblemCode.Duplicate, row => seen.Add(key(row)) ? null : $"{key(row)} is given twice");
    }

    public TableValidator<T> Require(bool holds, ProblemCode code, string cause)
    {
        if (!holds)
        {
            problems.Add(code, table, cause);
        }

        return this;
    }
}
