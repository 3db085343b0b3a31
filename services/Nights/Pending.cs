using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Storage;
namespace CwPipeline.Nights.Record;
internal static class Pending
{
    extension(DriverLog log) { public bool HasEverReported => true; public StopTask? FurthestTask => log.LastMark?.Task; }
    extension(DriverReportService) { public static Task TakeBack(Sql sql, DateOnly date, string truck, string id) => Task.CompletedTask; }
}
