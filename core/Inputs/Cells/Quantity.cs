namespace CwPipeline.Core.Inputs.Cells;

/// <summary>What a column's numbers measure, and the units that they may come in.</summary>
/// <param name="Units">
/// Each unit's divisor to the standard unit, such as 1000 for kg to tonnes. Names are in the form of <see cref="InputText.Key"/>.
/// </param>
/// <param name="Expected">The accepted units, in words for an error message.</param>
internal sealed record Quantity(IReadOnlyDictionary<string, double> Units, string Expected)
{
    public static Quantity Weight { get; } = Of(
        "tonnes or kilograms", (1, "t tonne tonnes ton tons metrictons 吨 公吨"), (1000, "kg kgs kilo kilos kilogram kilograms 千克 公斤"), (1e-4, "万吨"));

    public static Quantity Length { get; } = Of(
        "kilometres or metres", (1, "km kms kilometres kilometers 公里 千米"), (1000, "m metres meters 米"));

    public static Quantity Duration { get; } = Of(
        "minutes, seconds or hours", (1, "min mins minutes 分 分钟"), (60, "s sec secs seconds 秒"), (1.0 / 60, "h hr hrs hours 小时"));

    public static Quantity Money { get; } = Of("the scenario's one currency", (1, "元 人民币 rmb cny yuan usd eur gbp"), (1e-4, "万元"));

    public static Quantity Count { get; } = Of("whole numbers", (1, "辆 台 个"));

    public static Quantity Plain { get; } = Of("a plain number");

    public static Quantity Degrees { get; } = Of("decimal degrees", (1, "deg degrees 度"));

    /// <summary>Units that are recognised only to be refused: volumes, truckloads, and weights such as pounds.</summary>
    public static IReadOnlySet<string> Unconvertible { get; } = Split("m3 cbm 方 立方 立方米 lb lbs pounds 斤 车 车次 loads").ToHashSet();

    /// <summary>Converts to the standard unit. The result is rounded, so that 7,270 m equals a literal 7.27 km exactly.</summary>
    public static double Convert(double value, double divisor) => divisor == 1 ? value : Math.Round(value / divisor, 9);

    private static Quantity Of(string expected, params (double Divisor, string Names)[] units) =>
        new(units.SelectMany(unit => Split(unit.Names).Select(name => (name, unit.Divisor))).ToDictionary(), expected);

    private static string[] Split(string names) => names.Split(' ');
}
