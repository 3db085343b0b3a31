using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Drivers;

/// <summary>The demand that a day really left, by its drivers' reports. A truck whose driver marks nothing is taken to follow its orders.</summary>
internal static class ReportedShortfalls
{
    public static List<Shortfall> Of(Scenario day, IEnumerable<DriverLog> logs, DateTimeOffset now)
    {
        var moved = logs.SelectMany(log => LoadsMoved(log, isShiftOver: now >= day.ShiftEnd()))
            .SelectMany(load => new[] { load.From, load.To }, (load, site) => (Site: site, Load: load))
            .ToLookup(end => (end.Site, end.Load.Material), end => end.Load.Tonnes);
        return
        [
            .. day.Demand.Select(row => new Shortfall(row.Site, row.Material, Math.Round(row.Tonnes - moved[(row.Site, row.Material)].Sum(), 6)))
                .Where(row => row.Tonnes > 0),
        ];
    }

    /// <summary>While the shift goes on, a sound truck is expected to move the loads that are still ahead of it.</summary>
    private static IEnumerable<Order> LoadsMoved(DriverLog log, bool isShiftOver)
    {
        var loads = log.Tour.Where(order => order.Tonnes > 0);
        return log.LastMark?.Task is not { } last ? loads.Where(load => !(load.Arrive > log.Breakdown?.At))
            : isShiftOver || log.Breakdown is not null ? log.Delivered
            : log.Delivered.Concat(loads.Where(load => load.Leg > last.Leg));
    }
}
