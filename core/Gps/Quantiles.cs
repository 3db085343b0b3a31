namespace CwPipeline.Core.Gps;

internal static class Quantiles
{
    /// <summary>Interpolated, and rounded to a tenth for a table.</summary>
    public static double Of(List<double> sorted, double share)
    {
        var at = share * (sorted.Count - 1);
        return Math.Round(double.Lerp(sorted[(int)at], sorted[(int)Math.Ceiling(at)], at % 1), 1);
    }
}
