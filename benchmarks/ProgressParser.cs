using System.Globalization;
using System.Text.RegularExpressions;

namespace CwPipeline.Benchmarks;

/// <summary>Parses figures that appear only in cw's progress messages, not in its output files.</summary>
internal static partial class ProgressParser
{
    public static double Forecast(string output) => Last(ForecastLine(), output);

    public static double SearchSeconds(string output) => Last(SearchLine(), output);

    private static double Last(Regex line, string output) =>
        line.Matches(output) is [.., var last] ? double.Parse(last.Groups[1].Value, CultureInfo.InvariantCulture) : double.NaN;

    [GeneratedRegex(@"forecast to pollute ([\d,]+)")]
    private static partial Regex ForecastLine();

    [GeneratedRegex(@"answers and ([\d.]+) s")]
    private static partial Regex SearchLine();
}
