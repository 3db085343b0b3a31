namespace CwPipeline.Ingestion;

/// <summary>The largest input that is accepted. Each is well above a large city's needs.</summary>
internal static class InputLimits
{
    public const int FileMegabytes = 64;
    public const int Rows = 1_100_000;
    public const int Sites = 1_000;
    public const int Fleets = 50;
    public const int TrucksPerFleet = 20_000;
    public const int TrucksPerInterval = 1_000;
    public const int Intervals = 1_440;
    public const double Tonnes = 1_000_000;
    public const double Km = 5_000;
    public const double Money = 1e9;
}
