using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>Finds the unit that a header or a title names among its other words.</summary>
internal static partial class WeightUnits
{
    public const double Kilograms = 1000;

    /// <summary>Those that cannot be a part of a company's name.</summary>
    private const string PlainlyOther = @"(?i)(?<![a-z])(lbs?|m3)(?![a-z])|pounds|(short|long|\bus) ?tons?|立方米|[(:]\s*[磅斤克方](?!\p{Lo})";

    /// <returns>1 for tonnes, 1,000 for kilograms, and null if it names neither.</returns>
    public static double? In(string header) =>
        InputText.Normalize(header) is var text && KilogramWord().IsMatch(text) ? Kilograms : TonneWord().IsMatch(text) ? 1 : null;

    public static bool IsOtherInHeader(string header) => OtherInHeader().IsMatch(InputText.Normalize(header));

    public static bool IsOtherInTitle(string title) => OtherInTitle().IsMatch(InputText.Normalize(title));

    public static bool IsPercentage(string header) => Percent().IsMatch(header);

    [GeneratedRegex("(?i)kgs?(?![a-z])|kilo|千克|公斤")]
    private static partial Regex KilogramWord();

    [GeneratedRegex("(?i)(?<![a-z'-])(m?t|tons?|tonnes?)(?![a-z])|[吨噸]")]
    private static partial Regex TonneWord();

    [GeneratedRegex(
        PlainlyOther + "|lbs?(?![a-z])|(?<![a-z])(cwt|grams|oz|tn|kt|qtl|quintals?|yds?|yd3|yards|cy|cbm|lit(re|er)s)(?![a-z0-9])|cubic|volume" +
        @"|[(_ ]g\)?$|\(\W*x?[0-9]+ ?(kg|t)|000|[万萬千][吨噸]|立方|方量|(?<!公)斤")]
    private static partial Regex OtherInHeader();

    [GeneratedRegex(PlainlyOther)]
    private static partial Regex OtherInTitle();

    [GeneratedRegex("(?i)[%％率]|percent|pct|rate|ratio|比")]
    private static partial Regex Percent();
}
