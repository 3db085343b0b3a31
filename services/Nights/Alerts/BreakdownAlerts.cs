using CwPipeline.Core.Verification;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Alerts;

/// <summary>The alert for a breakdown that a driver reports. It stays until the driver takes it back, or a replan of that truck starts.</summary>
internal static class BreakdownAlerts
{
    public static Task<bool> Raise(Sql sql, CheckedDay day, Guid run, DriverReport report) => AlertRepository.Raise(sql, new Alert(
        IdOf(day.Scenario.Date, report), AlertKinds.TruckBrokenDown, day.Scenario.Date, run,
        $"The driver of {report.Truck} reports a breakdown at {day.Clock(report.At)}. Replan {day.Scenario.Date:O} without it."));

    public static Task<bool> Clear(Sql sql, DateOnly date, DriverReport report) => AlertRepository.Clear(sql, IdOf(date, report));

    /// <summary>It depends on the report, so that a truck whose first report was a mistake can raise another.</summary>
    public static string IdOf(DateOnly date, DriverReport report) =>
        $"{AlertKinds.TruckBrokenDown}/{date:O}/{NameBasedId.Of($"{report.Id}/{report.Truck}")}";
}
