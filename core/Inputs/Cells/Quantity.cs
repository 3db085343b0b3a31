namespace CwPipeline.Core.Inputs.Cells;

/// <summary>What a column's numbers measure, and the units that they may come in.</summary>
/// <param name="Units">By <see cref="Words.Key"/>: how many of each make one of ours.</param>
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

    /// <summary>Units of weight or bulk that need a density or a rate, and so are refused.</summary>
    public static IReadOnlySet<string> Unconvertible { get; } = Split("m3 cbm 方 立方 立方米 lb lbs pounds 斤 车 车次 loads").ToHashSet();

    /// <summary>Rounded, so that 7,270 m is the very 7.27 km of a clean file.</summary>
    public static double Convert(double value, double perOurs) => perOurs == 1 ? value : Math.Round(value / perOurs, 9);

    private static Quantity Of(string expected, params (double PerOurs, string Names)[] units) =>
        new(units.SelectMany(unit => Split(unit.Names).Select(name => (name, unit.PerOurs))).ToDictionary(), expected);

    private static string[] Split(string names) => names.Split(' ');
}
