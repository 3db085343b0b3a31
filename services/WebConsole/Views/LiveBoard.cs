using CwPipeline.Core.Disruptions;
using CwPipeline.Domain.Plans;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Views;

namespace CwPipeline.WebConsole.Views;

/// <summary>A night's orders against what their drivers have reported. It counts only the trucks of the schedule that it is given.</summary>
/// <param name="Breakdowns">The trucks whose reported breakdowns these orders lack.</param>
/// <param name="Stranded">The trucks that these orders cannot bring home.</param>
/// <param name="ToResolve">The trucks that have declined their orders or been turned away, or whose marks contradict these orders.</param>
/// <param name="Trucks">Those that need a dispatcher come first.</param>
internal sealed record LiveBoard(
    DateTimeOffset Now, int TruckCount, int NotAccepted, int Late, BoardTonnes Tonnes, IReadOnlyList<LiveTruck> Breakdowns,
    IReadOnlyList<LiveTruck> Stranded, IReadOnlyList<LiveTruck> ToResolve, IReadOnlyList<SiteHaulage> Sites, Page<LiveTruck> Trucks)
{
    public double LateAfterMinutes { get; } = ProgressEstimator.Tolerance.TotalMinutes;

    /// <param name="reported">By name, at least the schedule's trucks.</param>
    public static LiveBoard Of(
        DispatchSchedule schedule, IReadOnlyDictionary<string, ReportedTruck> reported, DateTimeOffset now,
        Func<IEnumerable<LiveTruck>, Page<LiveTruck>> page)
    {
        var day = schedule.Day;

        // Once the links have expired nothing more can be marked, so delays stop growing.
        var until = new[] { now, DriverReportService.LinksExpireAt(day.Scenario) }.Min();
        var trucks = schedule.Trucks.Select(truck => LiveTruck.Of(truck, reported[truck.Truck], schedule, until))
            .OrderByDescending(truck => (
                truck.NeedsReplan, truck.StrandedAt is not null || truck.DeclinedAt is not null, truck.IsLate ? truck.MinutesLate : 0,
                truck.MustAccept))
            .ToList();
        var loads = schedule.Trucks.SelectMany(truck => reported[truck.Truck].Loads).ToList();
        var all = Haulage.Of(loads, now);
        var tonnes = new BoardTonnes(
            all.Planned, all.Due, all.Done, Haulage.Sum(loads, load => load.State == LoadState.OnBoard),
            Haulage.Sum(loads, load => load.State == LoadState.ToLoad), Math.Round(day.Dispatch.Shortfalls.Sum(row => row.Tonnes), 3));
        return new LiveBoard(
            day.Local(now), trucks.Count, trucks.Count(truck => truck.MustAccept), trucks.Count(truck => truck.IsLate), tonnes,
            trucks.FindAll(truck => truck.ReportsBreakdown), trucks.FindAll(truck => truck.StrandedAt is not null),
            trucks.FindAll(truck => truck.DeclinedAt is not null || truck.TurnedAway is not null || truck.MarksDisagree),
            [.. Sides(Direction.Out, load => load.From), .. Sides(Direction.In, load => load.To)], page(trucks));

        IEnumerable<SiteHaulage> Sides(Direction direction, Func<Order, string> end)
        {
            var bySite = loads.ToLookup(load => end(load.Order));
            return day.Scenario.Sites.Where(site => bySite.Contains(site.Id))
                .Select(site => new SiteHaulage(site.Id, direction, Haulage.Of(bySite[site.Id], now)));
        }
    }
}

/// <summary>Each tonne of the orders is done, on board or still to load, so those three add up to <paramref name="Planned"/>.</summary>
/// <param name="OnBoard">Marked as loaded, and not as unloaded.</param>
/// <param name="Unserved">The demand that the orders leave out.</param>
internal sealed record BoardTonnes(double Planned, double Due, double Done, double OnBoard, double ToLoad, double Unserved);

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
    public static Haulage Of(IEnumerable<(Order Order, LoadState State)> loads, DateTimeOffset now) =>
        new(Sum(loads, _ => true), Sum(loads, load => load.Order.Arrive <= now), Sum(loads, load => load.State == LoadState.Delivered));

    public static double Sum(IEnumerable<(Order Order, LoadState State)> loads, Func<(Order Order, LoadState State), bool> counts) =>
        Math.Round(loads.Where(counts).Sum(load => load.Order.Tonnes), 3);
}
