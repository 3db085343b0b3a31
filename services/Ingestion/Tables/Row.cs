using System.Globalization;

namespace CwPipeline.Ingestion.Tables;

/// <summary>
/// Typed access to one row. A bad cell is noted as a problem and reads as a harmless value, so that reading goes on
/// and finds the other problems.
/// </summary>
internal sealed class Row(Table table, Line line)
{
    public int Number => line.Number;

    public string Place => $"{table.FileName}, row {Number}";

    public bool IsRejected { get; private set; }

    public void Reject(string cause)
    {
        IsRejected = true;
        table.Problems.Add(Place, cause);
    }

    /// <summary>Rejects the row if an earlier one had the same key.</summary>
    public void RequireUnique<TKey>(Dictionary<TKey, int> seen, TKey key, string what)
        where TKey : notnull
    {
        if (!IsRejected && !seen.TryAdd(key, Number))
        {
            Reject($"{what} is already given in row {seen[key]}");
        }
    }

    public string? Cell(int? column) => column < line.Cells.Length && line.Cells[column.Value] is { Length: > 0 } text ? text : null;

    public string? OptionalText(string column) => Cell(table.ColumnOf(column));

    public string Text(string column) => OptionalText(column) ?? Fail($"{column} is empty", "");

    public double? OptionalNumber(string column, double least, double most) => ParseNumber(column, OptionalText(column), least, most);

    public double Real(string column, double least, double most) => OptionalNumber(column, least, most) ?? Fail($"{column} is empty", least);

    public int Whole(string column, int least, int most)
    {
        var value = Real(column, least, most);
        return double.IsInteger(value) ? (int)value : Fail($"{column} is {value}, which is not a whole number", least);
    }

    public double? ParseNumber(string what, string? text, double least, double most)
    {
        if (text is null)
        {
            return null;
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) || !double.IsFinite(value))
        {
            return Fail($"{what} is '{text}', which is not a number such as 12.5", least);
        }

        return value >= least && value <= most ? value : Fail($"{what} is {text}, and must be from {least} to {most}", least);
    }

    public T Choice<T>(string column)
        where T : struct, Enum
    {
        var text = Text(column);
        var names = Array.ConvertAll(Enum.GetNames<T>(), name => name.ToLowerInvariant());
        var index = Array.IndexOf(names, text.ToLowerInvariant());
        return index >= 0 || text.Length == 0
            ? Enum.GetValues<T>()[Math.Max(index, 0)]
            : Fail($"{column} is '{text}', and must be one of {string.Join(", ", names)}", default(T));
    }

    public DateOnly Date(string column)
    {
        var text = Text(column);
        return DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) || text.Length == 0
            ? date
            : Fail($"{column} is '{text}', which is not a date such as 2026-03-02", date);
    }

    public DateTimeOffset Time(string column)
    {
        var text = Text(column);
        var iso = text.Replace(' ', 'T').Replace("Z", "+00:00", StringComparison.Ordinal);
        string[] forms = ["yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz", "yyyy-MM-ddTHH:mmzzz"];
        return DateTimeOffset.TryParseExact(iso, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time) || text.Length == 0
            ? time
            : Fail($"{column} is '{text}', which is not a time with an offset such as 2026-03-02T08:00:00+08:00", time);
    }

    private T Fail<T>(string cause, T standIn)
    {
        Reject(cause);
        return standIn;
    }
}
