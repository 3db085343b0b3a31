using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>
/// Works out how far each truck has really got at a replan, by dead reckoning from the last stop that its driver marked. Silence is no
/// evidence of delay, since a phone may have no signal: after that stop, a sound truck is taken to have driven on at the planned pace.
/// </summary>
/// <param name="replan">The new replan, with all of its breakdowns, and with the progress that earlier replans found.</param>
internal sealed class ProgressEstimator(Scenario day, Replan replan)
{
    /// <summary>A truck that is behind by no more than this is on time, so that an ordinary day's noise changes nobody's orders.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(15);

    private readonly Dictionary<string, DateTimeOffset> breakdowns = replan.Breakdowns();
    private readonly Dictionary<string, Site> sites = day.Sites.ToDictionary(site => site.Id);
    private readonly ILookup<string, TruckProgress> history = replan.Progress.ToLookup(entry => entry.Truck);

    /// <param name="undelivered">The broken trucks whose load the dispatcher says is still on board.</param>
    /// <returns>The new replan's <see cref="Replan.Progress"/>. It has new entries only for trucks that the clock would misplace.</returns>
    public List<TruckProgress> Estimate(IEnumerable<DriverPosition> positions, IReadOnlySet<string> undelivered)
    {
        var reports = positions.ToDictionary(position => position.Truck);
        var entries = history.ToDictionary(truck => truck.Key, truck => truck.ToList());
        foreach (var tour in replan.Earlier.Orders.OrderBy(order => order.Leg).GroupBy(order => order.Truck).Select(tour => tour.ToList()))
        {
            var (truck, report) = (tour[0].Truck, reports.GetValueOrDefault(tour[0].Truck));
            var (begun, readyAt) = breakdowns.TryGetValue(truck, out var since)
                ? (BegunByBroken(tour, report, since, undelivered.Contains(truck)), null)
                : report?.LastStop is { } stop ? FromStop(tour, stop) : FromHistory(tour, replan.At);
            var found = new TruckProgress(truck, replan.At, begun == 0 ? tour[0].Leg - 1 : tour[begun - 1].Leg) { ReadyAt = readyAt };

            // Earlier entries must not vouch for legs that are now taken back, since new legs get their numbers.
            var known = history[truck].Select(entry => entry with { LastLeg = Math.Min(entry.LastLeg, found.LastLeg) }).ToList();
            var isNews = readyAt is not null || begun != DueBy(tour, breakdowns.GetValueOrDefault(truck, replan.At))
                || known.Exists(entry => entry.PlannedAt >= replan.At);
            entries[truck] = isNews ? [.. known.Where(entry => entry != found), found] : known;
        }

        return
        [
            .. entries.OrderBy(truck => truck.Key, StringComparer.Ordinal).SelectMany(truck => truck.Value)
                .Select(entry => entry.PlannedAt > replan.At ? entry with { PlannedAt = replan.At } : entry).OrderBy(entry => entry.PlannedAt),
        ];
    }

    private static int DueBy(List<Order> tour, DateTimeOffset time) => tour.Count(order => order.Depart < time);

    private static DateTimeOffset Later(DateTimeOffset first, DateTimeOffset second) => first > second ? first : second;

    /// <summary>A broken truck did nothing after the last stop that was marked, so a load that it took there is not delivered.</summary>
    private int BegunByBroken(List<Order> tour, DriverPosition? report, DateTimeOffset since, bool isUndelivered)
    {
        if (report?.LastStop is { } stop)
        {
            return tour.Count(order => order.Leg <= stop.Leg);
        }

        var begun = FromHistory(tour, since).Begun;
        return tour[..begun] is [.., { Tonnes: > 0 } last] && (isUndelivered || (report is { HasBrokenDown: true } && since < ServedAt(last)))
            ? begun - 1
            : begun;
    }

    /// <summary>With no report, the clock decides, but what an earlier replan knew still holds.</summary>
    private (int Begun, DateTimeOffset? ReadyAt) FromHistory(List<Order> tour, DateTimeOffset time)
    {
        var last = history[tour[0].Truck].LastOrDefault(entry => entry.PlannedAt <= replan.At);
        var (known, due) = (tour.Count(order => order.Leg <= last?.LastLeg), DueBy(tour, time));
        return (Math.Max(known, due), known > 0 && known >= due && last!.ReadyAt > replan.At ? OnGrid(last.ReadyAt.Value) : null);
    }

    private (int Begun, DateTimeOffset? ReadyAt) FromStop(List<Order> tour, MarkedStop stop)
    {
        var (marked, due) = (tour.Count(order => order.Leg <= stop.Leg), DueBy(tour, replan.At));

        // A loaded truck drives off, unless its orders too have it waiting there. In that case the replan can still redirect it.
        var mayWait = !stop.IsLoad || (marked == due && tour[marked - 1].Arrive < replan.At);
        var (begun, ready) = (marked, stop.At);
        for (; begun < tour.Count && (Later(tour[begun].Depart, ready) < replan.At || (begun == marked && !mayWait)); begun++)
        {
            ready = ServedAt(tour[begun]) + (Later(tour[begun].Depart, ready) - tour[begun].Depart);
        }

        // The paper's rules let no truck wait, so they cannot express a delay.
        if (begun == tour.Count || day.Settings.Rules == RuleSet.Paper || ready <= ServedAt(tour[begun - 1]) + Tolerance)
        {
            return (Math.Max(begun, due), null);
        }

        // A wait in its orders can absorb the delay. The truck then keeps them, but can take no new work sooner.
        var next = tour[begun].Depart;
        return ready > next + Tolerance ? (begun, OnGrid(ready))
            : (Math.Max(begun, due), begun >= due && ready > replan.At ? OnGrid(ready < next ? ready : next) : null);
    }

    private DateTimeOffset ServedAt(Order order) => order.Arrive.AddMinutes(
        day.Settings.IntervalMinutes * Math.Max(1, Math.Ceiling((sites[order.To].ServiceMinutes ?? 0) / day.Settings.IntervalMinutes)));

    /// <summary>The first departure from then on. A truck that is ready only after the shift is recalled at its end.</summary>
    private DateTimeOffset OnGrid(DateTimeOffset time) => day.ShiftStart().AddMinutes(day.Settings.IntervalMinutes
        * Math.Min(day.Settings.Horizon(), Math.Ceiling((time - day.ShiftStart()).TotalMinutes / day.Settings.IntervalMinutes)));
}
