namespace CwPipeline.Reporting.Views;

/// <summary>Rounds to two decimals. Bounds go up or down, so that they stay bounds. Adding zero turns -0 into 0.</summary>
internal static class Rounding
{
    public static double Cents(double value) => Math.Round(value, 2) + 0.0;

    public static double? Cents(double? value) => value is { } number ? Cents(number) : null;

    public static double? Up(double? value) => value is { } number ? Math.Round(number, 2, MidpointRounding.ToPositiveInfinity) + 0.0 : null;

    public static double? Down(double? value) => value is { } number ? Math.Round(number, 2, MidpointRounding.ToNegativeInfinity) + 0.0 : null;
}
