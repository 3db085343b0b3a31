using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Plans;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>A night's orders against what their drivers have reported. It counts only the trucks of the schedule that it is given.</summary>
/// <param name="Breakdowns">The trucks whose reported breakdowns these orders lack.</param>
/// <param name="Trucks">Those that need a dispatcher come first.</param>
internal sealed record LiveBoard(
    DateTimeOffset Now, int TruckCount, int NotAccepted, int Late, Haulage Tonnes, IReadOnlyList<LiveTruck> Breakdowns,
    IReadOnlyList<SiteHaulage> Sites, Page<LiveTruck> Trucks)
{
    public double LateAfterMinutes { get; } = ProgressEstimator.Tolerance.TotalMinutes;

    public static LiveBoard Of(
        DispatchSchedule schedule, List<DriverReport> reports, DateTimeOffset now, Func<IEnumerable<LiveTruck>, Page<LiveTruck>> page)
    {
        var day = schedule.Day;
        var (tours, reported) = (day.Dispatch.Plan.Orders.ToLookup(order => order.Truck), reports.ToLookup(report => report.Truck));
        var logs = schedule.Trucks.Select(truck => new DriverLog(truck.Truck, tours[truck.Truck], reported[truck.Truck])).ToList();

        // Once the links have expired nothing more can be marked, so delays stop growing.
        var until = new[] { now, DriverReportService.LinksExpireAt(day.Scenario) }.Min();
        var trucks = schedule.Trucks.Zip(logs, (truck, log) => LiveTruck.Of(truck, log, schedule, until))
            .OrderByDescending(truck => (truck.NeedsReplan, truck.IsLate ? truck.MinutesLate : 0, truck.MustAccept)).ToList();
        var (planned, delivered) =
            (day.Dispatch.Plan.Orders.Where(order => order.Tonnes > 0).ToList(), logs.SelectMany(log => log.Delivered).ToList());
        var sites = Sides(Direction.Out, load => load.From).Concat(Sides(Direction.In, load => load.To)).Where(site => site.Tonnes is not (0, _, 0));
        return new LiveBoard(
            day.Local(now), trucks.Count, trucks.Count(truck => truck.MustAccept), trucks.Count(truck => truck.IsLate),
            Haulage.Of(planned, delivered, now), trucks.FindAll(truck => truck.NeedsReplan), [.. sites], page(trucks));

        IEnumerable<SiteHaulage> Sides(Direction direction, Func<Order, string> end)
        {
            var (plannedAt, deliveredAt) = (planned.ToLookup(end), delivered.ToLookup(end));
            return day.Scenario.Sites.Select(site => new SiteHaulage(site.Id, direction, Haulage.Of(plannedAt[site.Id], deliveredAt[site.Id], now)));
        }
    }
}

internal enum Direction
{
    Out,
    In,
}

internal sealed record SiteHaulage(string Site, Direction Direction, Haulage Tonnes);

/// <summary>A load counts, at both of its ends, once it has been dropped.</summary>
/// <param name="Due">What the orders have arriving by now.</param>
internal sealed record Haulage(double Planned, double Due, double Done)
{
    public static Haulage Of(IEnumerable<Order> planned, IEnumerable<Order> delivered, DateTimeOffset now) =>
        new(Sum(planned), Sum(planned.Where(load => load.Arrive <= now)), Sum(delivered));

    private static double Sum(IEnumerable<Order> loads) => Math.Round(loads.Sum(load => load.Tonnes), 3);
}
