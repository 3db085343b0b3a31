using System.Runtime.CompilerServices;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>
/// Saves the board from reading a whole day's reports on every request. It asks the store how many each truck has, and reads again only
/// those whose count has changed, so it also sees what other processes write.
/// </summary>
internal sealed class ReportedTruckCache(CheckedDayCache days, Database database)
{
    /// <summary>Beyond this many trucks, one query for the whole date is cheaper than one for each.</summary>
    private const int MaxQueries = 300;

    // Each entry goes when its schedule leaves the other cache.
    private readonly ConditionalWeakTable<DispatchSchedule, Snapshot> snapshots = [];

    /// <summary>By name, every truck of a night's run, whichever carrier's it is.</summary>
    public async Task<IReadOnlyDictionary<string, ReportedTruck>> Of(Guid run)
    {
        var schedule = await days.Schedule(run);
        var snapshot = await database.Read(async sql =>
            await Refresh(sql, snapshots.TryGetValue(schedule, out var known) ? known : await WithNoReports(sql, schedule, run)));

        // Of two requests the older may write last. The next one then reads the difference again.
        snapshots.AddOrUpdate(schedule, snapshot);
        return snapshot.Trucks;
    }

    private static async Task<Snapshot> WithNoReports(Sql sql, DispatchSchedule schedule, Guid run)
    {
        var orders = await NightOrders.Of(sql, schedule.Day.Scenario, schedule.Day.Dispatch.Plan, run);
        var (tours, names) = (orders.Plan.Orders.ToLookup(order => order.Truck), schedule.Trucks.Select(truck => truck.Truck).ToList());
        return new Snapshot(
            orders, names.ConvertAll(truck => (truck, DriverReportRepository.KeyOf(truck))),
            names.ToDictionary(truck => truck, truck => new ReportedTruck(truck, tours[truck], [], orders)));
    }

    private static async Task<Snapshot> Refresh(Sql sql, Snapshot known)
    {
        var date = known.Orders.Day.Date;
        var counts = await DriverReportRepository.Counts(sql, date);
        var stale = known.Keys.FindAll(each => counts.GetValueOrDefault(each.Key) != known.Trucks[each.Truck].ReportCount);
        var all = stale.Count > MaxQueries ? (await DriverReportRepository.On(sql, date)).ToLookup(report => report.Truck) : null;
        var trucks = stale.Count == 0 ? known.Trucks : new Dictionary<string, ReportedTruck>(known.Trucks);
        foreach (var (truck, _) in stale)
        {
            var reports = all?[truck].ToList() ?? await DriverReportRepository.Of(sql, new DriverLink(date, truck));
            trucks[truck] = new ReportedTruck(truck, trucks[truck].Log.Tour, reports, known.Orders);
        }

        return known with { Trucks = trucks };
    }

    private sealed record Snapshot(NightOrders Orders, List<(string Truck, string Key)> Keys, Dictionary<string, ReportedTruck> Trucks);
}
