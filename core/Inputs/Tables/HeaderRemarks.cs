using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Finds what a header says about its column that the reader does not apply, such as "Fixed cost (per month)".</summary>
internal static partial class HeaderRemarks
{
    /// <summary>Whether the key scales the figures, as thousands or cents do.</summary>
    public static bool IsMultiplier(string key) => Multiplier().IsMatch(key);

    /// <returns>What the column is read as all the same. Null if the header says nothing else.</returns>
    public static string? FindUnapplied(Field field, string cell)
    {
        var (column, header) = (field.Column, HeaderText.Of(cell));
        if (column.Quantity is null)
        {
            var namesZone = ZoneText.Find(cell) is not null || ZoneText.FindAbbreviation(cell) is not null;
            return namesZone && !column.HoldsTimes ? "local to the scenario" : null;
        }

        // A measure's first brackets are its unit, and the coordinates' are their datum. Both are checked where they are applied.
        var remarks = column.Quantity == Quantity.Degrees ? []
            : column.Quantity.IsMeasure ? header.MoreBracketed
            : header.MoreBracketed.Prepend(field.Match.Bracketed);
        return remarks.All(remark => column.Quantity.Units.ContainsKey(remark) || IsHarmless(remark, column.Name)) ? null : $"plain {column.Name}";
    }

    /// <summary>A currency is harmless, and so is the "per" that the column has anyway.</summary>
    private static bool IsHarmless(string remark, string column)
    {
        var rest = CurrencyOrFiller().Replace(remark, "");
        return rest.Length == 0 || rest switch
        {
            "t" or "ton" or "tonne" or "吨" => column.EndsWith("per_tonne", StringComparison.Ordinal),
            "h" or "hr" or "hour" or "小时" or "时" => column.EndsWith("per_hour", StringComparison.Ordinal),
            "km" or "loadedkm" or "公里" => column.EndsWith("km", StringComparison.Ordinal),
            "day" or "d" or "shift" or "天" or "日" or "班" => column is "fixed_cost" or "trucks",
            _ => false,
        };
    }

    [GeneratedRegex("[万千]|000|thousand|million|^k(usd|eur|gbp|cny|rmb)?$|^(cents?|pence|fen|分|角)")]
    private static partial Regex Multiplier();

    [GeneratedRegex("usd|eur(os?)?|gbp|cny|rmb|yuan|jpy|twd|hkd|chf|[acn][uaz]d|sek|dollars?|人民币|元|円|per|每|trucks?|[辆台个车]|optional|required|[必选]填")]
    private static partial Regex CurrencyOrFiller();
}
