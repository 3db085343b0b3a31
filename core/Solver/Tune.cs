namespace CwPipeline.Core.Solver;

internal static class Tune
{
    public static readonly bool Log = Environment.GetEnvironmentVariable("T_LOG") is not null;

    public static double D(string name, double usual) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;

    public static void P(string what) { if (Environment.GetEnvironmentVariable("T_P") is not null) { var p = System.Diagnostics.Process.GetCurrentProcess(); Console.WriteLine($"[{(DateTime.Now - p.StartTime).TotalSeconds:0.0} cpu {p.TotalProcessorTime.TotalSeconds:0.0}] {what}"); } }

    public static int I(string name, int usual) => (int)D(name, usual);
}
