namespace CwPipeline.Core.Inputs;

/// <summary>The largest input that is accepted. Each is well above a large city's needs.</summary>
internal static class InputLimits
{
    public const int FileMegabytes = 64;
    public const int Rows = 1_100_000;
    public const int Tickets = 500_000;
    public const int TicketsOfOneNumber = 1_000;
    public const int GridRows = 25_000;
    public const int GridColumns = 200;
    public const int Sites = 1_000;
    public const int Fleets = 50;
    public const int Trucks = 20_000;
    public const int Materials = 100;
    public const int Dates = 400;
    public const int Bans = 1_000;
    public const int Breaks = 6;
    public const int TrafficPeriods = 48;
    public const double TrafficFactor = 10;
    public const double ServiceMinutes = 2_880;
    public const double ChargeKw = 100_000;
    public const double LeastBatteryKwh = 1;
    public const double BatteryKwh = 10_000;
    public const double KwhPerKm = 50;
    public const int Bays = 1_000;
    public const int Intervals = 1_440;
    public const double Tonnes = 1_000_000;
    public const double DailyTonnes = 1e9;
    public const double LeastPayload = 0.1;
    public const double VehicleTonnes = 200;
    public const double PollutionPerTonne = 1e6;
    public const double Km = 5_000;
    public const double RoadMinutes = 10_000;
    public const double SlowdownFactor = 10;
    public const double Money = 1e9;
    public const int FirstYear = 1000;
    public const int LastYear = 9998;

    /// <summary>A year outside these in a file or a form is a slip, or a spreadsheet's day zero.</summary>
    public const int FirstTypedYear = 1970, LastTypedYear = 2200;

    public const long TraceMegabytes = 4_096;
    public const int TracePoints = 40_000_000;
    public const int TraceTrucks = 100_000;
}
