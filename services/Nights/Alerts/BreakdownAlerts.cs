using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Alerts;

/// <summary>Names the alert for a breakdown that a driver reports. Stores of every release hold open alerts under this name.</summary>
internal static class BreakdownAlerts
{
    /// <summary>It depends on the report, so that a truck whose first report was a mistake can raise another.</summary>
    public static string IdOf(DateOnly date, DriverReport report) =>
        $"{AlertKinds.TruckBrokenDown}/{date:O}/{NameBasedId.Of($"{report.Id}/{report.Truck}")}";
}
