using System.Globalization;
using System.Text.Json;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Inputs.Readers;

// The readers of single values. Each sets a valid value, and rejects any other.
internal sealed partial class SettingsReader
{
    /// <summary>A number, with or without quotes. Null for text such as "1,450", which has two readings.</summary>
    private static double? NumberIn(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Number => json.TryGetDouble(out var value) ? value : null,
        JsonValueKind.String when json.GetString()!.Trim() is var text && ParsedNumber.Of(text) is { Unit: "" } parsed =>
            parsed is { WithPoint: not null, WithComma: not null } && text.Contains(',', StringComparison.Ordinal)
                ? null
                : parsed.WithPoint ?? parsed.WithComma,
        _ => null,
    };

    /// <summary>Letters, currency signs and full stops only, so that it is safe in a spreadsheet's cell or number format.</summary>
    private static bool IsCurrency(string name) => name.Length is >= 1 and <= 8
        && name.All(sign => char.IsLetter(sign) || sign == '.' || char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol);

    private static Action<JsonProperty> OrNull(Action<JsonProperty> read) => entry =>
    {
        if (entry.Value.ValueKind != JsonValueKind.Null)
        {
            read(entry);
        }
    };

    private static Dictionary<string, T> NamesOf<T>()
        where T : struct, Enum => Enum.GetValues<T>().ToDictionary(value => $"{value}".ToLowerInvariant());

    private Action<JsonProperty> OneOf<T>(Action<T> set)
        where T : struct, Enum =>
        Text(string.Join(" or ", NamesOf<T>().Keys), name => NamesOf<T>().TryGetValue(name, out var value) ? () => set(value) : null);

    private Action<JsonProperty> ListOf<T>(Action<List<T>> set)
        where T : struct, Enum => entry =>
    {
        var known = NamesOf<T>();
        if (entry.Value.ValueKind == JsonValueKind.Array && entry.Value.EnumerateArray().All(item => known.ContainsKey(item.ToString())))
        {
            set([.. entry.Value.EnumerateArray().Select(item => known[item.ToString()]).Distinct().Order()]);
        }
        else
        {
            Reject(entry, $"a list, in square brackets, of any of {string.Join(", ", known.Keys.Select(name => $"\"{name}\""))}");
        }
    };

    private Action<JsonProperty> Number(double least, double most, Action<double> set, bool whole = false) => entry =>
    {
        if (NumberIn(entry.Value) is { } value && value >= least && value <= most && (!whole || double.IsInteger(value)))
        {
            set(value);
        }
        else
        {
            Reject(entry, $"a {(whole ? "whole " : "")}number from {least} to {most}");
        }
    };

    /// <summary>A market fee, or a limit on fees, bonuses or charges.</summary>
    private Action<JsonProperty> Rate(double least, Action<double> set) => entry => Number(least, Money, value =>
    {
        if (!IsStored && RatePrecision.Fault(entry.Name, value) is { } cause)
        {
            Reject(entry.Name, cause, ProblemCode.FinerThanCents);
        }

        set(WholeCents.Round(value));
    })(entry);

    private Action<JsonProperty> Text(string expected, Func<string, Action?> parse) => entry =>
    {
        var set = entry.Value.ValueKind == JsonValueKind.String ? parse(entry.Value.GetString()!) : null;
        (set ?? (() => Reject(entry, expected)))();
    };

    private Action<JsonProperty> Zone(Action<string> set) => Text("a time zone such as Asia/Shanghai", name =>
        TimeZoneInfo.TryFindSystemTimeZoneById(name, out _) ? () => set(name) : null);

    private Action<JsonProperty> Datum(Action<Datum> set) => Text("wgs84 or gcj02", name =>
        Coordinates.DatumNamed(name) is { } datum ? () => set(datum) : null);

    private Action<JsonProperty> Flag(Action<bool> set) => entry =>
    {
        if (bool.TryParse(entry.Value.ToString(), out var value))
        {
            set(value);
        }
        else
        {
            Reject(entry, "true or false");
        }
    };
}
