using System.Text.RegularExpressions;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>What a column's numbers measure, and the units that they may come in.</summary>
/// <param name="Units">
/// Each unit's divisor to the standard unit, such as 1000 for kg to tonnes. Names are in the form of <see cref="InputText.Key"/>.
/// </param>
/// <param name="Expected">The accepted units, in words for an error message.</param>
internal sealed partial record Quantity(IReadOnlyDictionary<string, double> Units, string Expected)
{
    public static Quantity Weight { get; } = Of(
        "tonnes or kilograms",
        (1, "t tonne tonnes ton tons metricton metrictons metrictonne metrictonnes 吨 公吨"),
        (1000, "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes 千克 公斤"),
        (1e-4, "万吨"));

    public static Quantity Length { get; } = Of(
        "kilometres or metres", (1, "km kms kilometres kilometers 公里 千米"), (1000, "m metres meters 米"));

    public static Quantity Duration { get; } = Of(
        "minutes, seconds or hours", (1, "min mins minutes 分 分钟"), (60, "s sec secs seconds 秒"), (1.0 / 60, "h hr hrs hours 小时"));

    public static Quantity Money { get; } = Of("the scenario's one currency", (1, "元 人民币 rmb cny yuan usd eur gbp"), (1e-4, "万元"));

    public static Quantity MoneyPerKm { get; } = Of(
        "the scenario's currency for each km",
        (1, string.Join(' ', from money in Split("元 人民币 rmb cny yuan usd eur gbp").Append("")
                             from length in Split("km perkm 公里 每公里 千米").Append("")
                             where (money + length).Length > 0
                             select money + length)));

    public static Quantity Power { get; } = Of("kW", (1, "kw kilowatts 千瓦"), (1000, "w watts 瓦"), (1e-3, "mw 兆瓦"));

    public static Quantity Energy { get; } = Of("kWh", (1, "kwh 千瓦时 度"), (1000, "wh 瓦时"), (1e-3, "mwh 兆瓦时"));

    public static Quantity EnergyPerKm { get; } = Of(
        "kWh for each km, or for each 100 km",
        (1, "kwh kwhkm kwhperkm kwh公里 度 度km 度公里 度每公里 千瓦时 千瓦时公里 千瓦时每公里 千瓦时千米"),
        (100, "kwh100km kwhper100km kwh百公里 度百公里 度100km 度100公里 千瓦时百公里"),
        (1000, "whkm whperkm"));

    public static Quantity Count { get; } = Of("whole numbers", (1, "辆 台 个"));

    public static Quantity Plain { get; } = Of("a plain number");

    public static Quantity Degrees { get; } = Of("decimal degrees", (1, "deg degrees 度"));

    /// <summary>Whether it can come in units of different sizes, so that text in a header's brackets must be a known unit.</summary>
    public bool IsMeasure => this != Money && this != Count && this != Plain && this != Degrees;

    /// <summary>Whether the key is plainly a unit for an amount of waste, such as a volume, a truckload or a weight of any size.</summary>
    public static bool IsUnitOfAmount(string key) => UnitOfAmount().IsMatch(key);

    /// <summary>Whether the key holds a unit that is never converted: a volume, or a weight or a length that is not metric.</summary>
    public static bool HoldsForeignUnit(string key) => ForeignUnit().IsMatch(key);

    /// <summary>Converts to the standard unit. The result is rounded, so that 7,270 m equals a literal 7.27 km exactly.</summary>
    public static double Convert(double value, double divisor) => divisor == 1 ? value : Math.Round(value / divisor, 9);

    private static Quantity Of(string expected, params (double Divisor, string Names)[] units) =>
        new(units.SelectMany(unit => Split(unit.Names).Select(name => (name, unit.Divisor))).ToDictionary(), expected);

    private static string[] Split(string names) => names.Split(' ');

    [GeneratedRegex(
        "^[0-9十百千万]*([a-z]{1,3}|[a-z]{1,2}[23]|(cubic|cu|square|sq)?(m|met(re|er)|y(ar)?d|f(oo|ee)?t)s?|cubes?" +
        "|(milli|kilo|mega|hecto|short|long|us|uk|imperial|thousand)?(gram(me)?|lit(re|er)|ton(ne)?|gallon|pound|ounce)s?" +
        "|(truck|lorry)?loads?|(truck|trip|bag|skip|bin|barrel|container|piece|quintal)s?" +
        "|[公市毫]?[吨克升斤磅]|[立平]?方(米|码|英尺)?|车次?|[趟袋桶箱])((per)?day|每?[日天])?$")]
    private static partial Regex UnitOfAmount();

    [GeneratedRegex("volume|cubic|cbm|[md]3|lit(re|er)|lbs?$|pounds?$|(short|long|us)tons?$|miles?$|体积|方量|立方|^方数?$|英里|磅$")]
    private static partial Regex ForeignUnit();
}
