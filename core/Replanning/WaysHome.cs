using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>
/// Recalls a truck that has no more work. It leaves as soon as bans and its driver's breaks allow, even if it then gets home after the shift.
/// </summary>
internal sealed class WaysHome(RoadRules rules, TruckTracker tracker)
{
    /// <summary>However late it is, a driver may wait this long for a ban or a break to end.</summary>
    private const int ShortWaitMinutes = 180;

    private readonly Network day = rules.Network;
    private readonly int midnight = MidnightAfterShift(rules.Network);
    private readonly ILookup<(int Fleet, int From), Leg> diversions = rules.Network.Handover!.Diversions.ToLookup(leg => (leg.Fleet, leg.From));

    /// <summary>
    /// The intervals in which a truck that is free then may set out. It is not told to wait for midnight, when a whole day's ban ends:
    /// it counts as stranded, so that a dispatcher sees to it.
    /// </summary>
    public IEnumerable<int> DeparturesFrom(int freeAt) =>
        Enumerable.Range(freeAt, Math.Max(midnight - freeAt, Math.Max(1, ShortWaitMinutes / day.IntervalMinutes)));

    /// <summary>The leg straight to the depot, at its first possible departure. Null if roads, charge or bans allow none.</summary>
    public Leg? Direct(TruckPosition position) =>
        LegsFrom(position, SiteKind.Depot).SelectMany(leg => Departures(position, leg)).FirstOrDefault();

    /// <summary>Whether the direct way is open, and short enough for an ordinary day.</summary>
    public bool EndsWithinShift(TruckPosition position) => Direct(position) is { } leg && leg.FirstDeparture + leg.Lead <= day.Horizon;

    /// <summary>The two legs of the quickest way by one charger that has a bay. None if there is no such way.</summary>
    public Leg[] ByCharger(TruckPosition position, ResidualCapacity residual) =>
    [
        .. (from road in LegsFrom(position, SiteKind.Charger)
            from toCharger in Departures(position, road).Where(leg => residual.HasBay(leg.To, leg.FirstDeparture + leg.Intervals)).Take(1)
            let home = Direct(tracker.After(position, toCharger, toCharger.FirstDeparture))
            where home is not null
            orderby home.FirstDeparture + home.Intervals
            select new[] { toCharger, home }).FirstOrDefault() ?? [],
    ];

    private static int MidnightAfterShift(Network day)
    {
        var end = TimeZoneInfo.ConvertTimeBySystemTimeZoneId(day.TimeOf(day.Horizon), day.Scenario!.Settings.TimeZone);
        return day.Horizon + (int)((TimeSpan.FromDays(1) - end.TimeOfDay).TotalMinutes / day.IntervalMinutes);
    }

    private IEnumerable<Leg> LegsFrom(TruckPosition position, SiteKind to) =>
        diversions[(position.Truck.Fleet, position.Site)].Where(leg => day.Sites[leg.To].Kind == to);

    /// <summary>The leg at each departure that the rules allow, in order of time, each with that one departure as its window.</summary>
    private IEnumerable<Leg> Departures(TruckPosition position, Leg road) =>
        from departure in day.AllowsWaiting ? DeparturesFrom(position.FreeAt) : [position.FreeAt]
        let leg = rules.Traffic.At(road, departure)
        where tracker.CanDrive(position, leg, departure, out _)
        select leg with { FirstDeparture = departure, LastDeparture = departure };
}
