using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

internal enum WaitReason
{
    /// <summary>The truck is behind its orders, so the wait is only on paper.</summary>
    Late,
    Ban,

    /// <summary>The next site has a reported closure.</summary>
    Closed,

    /// <summary>It would reach the next site outside its open hours.</summary>
    NotOpen,
    Break,

    /// <summary>Other trucks would hold all of the next site's bays.</summary>
    Bays,

    /// <summary>No rule stops this leg from leaving sooner. The plan has time to spare, or needs it for a later leg.</summary>
    Plan,
}

/// <summary>The time between the end of a truck's service and its next departure.</summary>
internal sealed record TruckWait(WaitReason Reason, DateTimeOffset From, DateTimeOffset Until);

/// <summary>Explains each wait in checked orders by what would have stopped the truck from leaving one interval sooner.</summary>
internal sealed class WaitFinder
{
    private readonly ScenarioFacts facts;
    private readonly Dictionary<(string Site, long Interval), int> baysHeld;

    public WaitFinder(Scenario scenario, RoadTable roads, Plan plan)
    {
        facts = new ScenarioFacts(scenario, roads);
        baysHeld = plan.Orders.SelectMany(order => ServiceAt(order.To, order.Arrive), (order, interval) => (order.To, interval))
            .CountBy(bay => bay).ToDictionary();
    }

    /// <summary>The wait between two legs of one truck, if there is one.</summary>
    /// <param name="log">The truck's, on a day that has breaks.</param>
    public TruckWait? Between(Order before, Order next, TruckLog? log)
    {
        var free = before.Arrive.AddMinutes(facts.ServiceMinutes(facts.Sites[before.To]));
        if (next.Depart <= free)
        {
            return null;
        }

        var sooner = next.Depart.AddMinutes(-facts.Settings.IntervalMinutes);
        var breaksEnd = log?.Breaks.LastOrDefault(rest => rest.AfterLeg == before.Leg)?.Until;
        var reason = IsLate(before, sooner) ? WaitReason.Late : Obstacle(next, sooner) switch
        {
            WaitReason.Bays when breaksEnd > sooner => WaitReason.Break,
            { } obstacle => obstacle,
            null => breaksEnd > free ? WaitReason.Break : WaitReason.Plan,
        };
        return new TruckWait(reason, free, next.Depart);
    }

    private bool IsLate(Order before, DateTimeOffset time) => facts.History.LatestOf(before)
        is ({ IsLate: true } or { TurnedAwayFrom: null }) and { ReadyAt: { } ready } && ready > time;

    private WaitReason? Obstacle(Order order, DateTimeOffset depart)
    {
        var (to, leaves) = (facts.Sites[order.To], facts.MinuteAt(depart));
        var arrive = facts.RoadBetween(order.From, order.To) is { } road
            ? depart.AddMinutes((double)facts.Travel.At(road, (long)leaves).Intervals * facts.Settings.IntervalMinutes)
            : depart + (order.Arrive - order.Depart);
        var service = ServiceAt(order.To, arrive).ToList();
        return facts.Bans.Against(facts.Fleets[order.Fleet], facts.Sites[order.From], to, leaves, facts.MinuteAt(arrive)) is not null ? WaitReason.Ban
            : service.Exists(step => facts.Closures[to.Id].Any(closure => closure.Closes(to.Id, facts.TimeAt(step)))) ? WaitReason.Closed
            : service.Exists(step => !facts.IsOpen(to, facts.TimeAt(step))) ? WaitReason.NotOpen
            : service.Except(ServiceAt(to.Id, order.Arrive)).Any(step => baysHeld.GetValueOrDefault((to.Id, step)) >= to.TrucksPerInterval)
                ? WaitReason.Bays
                : null;
    }

    /// <summary>The intervals in which a truck that arrives then holds a bay. A depot has no bays.</summary>
    private IEnumerable<long> ServiceAt(string site, DateTimeOffset arrival) => facts.Sites[site] is { Kind: not SiteKind.Depot } known
        ? Enumerable.Range(0, facts.ServiceIntervals(known)).Select(step => (long)Math.Floor(facts.IntervalAt(arrival)) + step)
        : [];
}
