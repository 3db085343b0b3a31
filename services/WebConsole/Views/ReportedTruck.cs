using CwPipeline.Domain.Plans;
using CwPipeline.Nights.Drivers;

namespace CwPipeline.WebConsole.Views;

/// <summary>What one truck's reports say of its orders. None of it depends on the time, so it holds until the next report.</summary>
internal sealed class ReportedTruck
{
    public ReportedTruck(string truck, IEnumerable<Order> tour, IReadOnlyCollection<DriverReport> reports, NightOrders orders)
    {
        Log = new DriverLog(truck, tour, reports);
        (ReportCount, Open, IsAccepted, Next, Delay) = (reports.Count, OpenReports.Of(Log, orders), Log.IsAccepted, Log.NextTask, Log.Delay);
        var marked = Log.Tasks.Where(task => task.Load is not null && Log.MarkOf(task) is not null).ToLookup(task => task.Kind, task => task.Load!);
        Loads =
        [
            .. Log.Tour.Where(order => order.Tonnes > 0).Select(load => (load, marked[ReportKind.Drop].Contains(load) ? LoadState.Delivered
                : marked[ReportKind.Load].Contains(load) ? LoadState.OnBoard
                : LoadState.ToLoad)),
        ];
    }

    public DriverLog Log { get; }

    public int ReportCount { get; }

    public OpenReports Open { get; }

    public bool IsAccepted { get; }

    public StopTask? Next { get; }

    public DriverReport? Delay { get; }

    /// <summary>Each load of these orders, once.</summary>
    public IReadOnlyList<(Order Order, LoadState State)> Loads { get; }
}

internal enum LoadState
{
    ToLoad,
    OnBoard,
    Delivered,
}
