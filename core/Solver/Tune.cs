namespace CwPipeline.Core.Solver;

internal static class Tune
{
    public static readonly bool Log = Environment.GetEnvironmentVariable("T_LOG") is not null;

    public static double D(string name, double usual) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;

    public static int I(string name, int usual) => (int)D(name, usual);
}
