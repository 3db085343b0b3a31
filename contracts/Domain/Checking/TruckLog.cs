using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>What follows from one truck's orders, as the checker works it out: each stop's service and charge, and where the breaks fall.</summary>
/// <param name="Stops">One for each of its legs, in order.</param>
/// <param name="Breaks">One for each of the day's breaks that it gets, in order of time.</param>
internal sealed record TruckLog(IReadOnlyList<LoggedStop> Stops, IReadOnlyList<LoggedBreak> Breaks)
{
    /// <summary>By truck.</summary>
    public static IReadOnlyDictionary<string, TruckLog> Of(Scenario scenario, RoadTable roads, Plan plan)
    {
        var facts = new ScenarioFacts(scenario, roads);
        var windows = BreakRule.Windows(facts);
        return new ResolvedDay(facts, plan, Scheme.Market).Tours.ToDictionary(
            tour => tour[0].Order.Truck,
            tour => new TruckLog(StopsOf(facts, tour), [.. windows.Select(window => BreakRule.Earliest(facts, tour, window)).OfType<LoggedBreak>()]));
    }

    private static List<LoggedStop> StopsOf(ScenarioFacts facts, List<Drive> tour)
    {
        var charges = BatteryRule.Charges(facts, tour).ToList();
        return
        [
            .. tour.Select((drive, index) => new LoggedStop(
                drive.Order.Leg,
                facts.TimeAtMinute(facts.MinuteAt(drive.Order.Arrive) + (drive.To.Kind == SiteKind.Depot ? 0 : facts.ServiceMinutes(drive.To))),
                charges.Count > 0 ? charges[index].OnArrival : null,
                charges.Count > 0 ? charges[index].AfterService : null)),
        ];
    }
}

/// <summary>The end of one leg.</summary>
/// <param name="ServiceEnds">The arrival itself at a depot.</param>
/// <param name="KwhOnArrival">The battery's charge, its reserve included. Null without a battery.</param>
/// <param name="KwhAfterService">More than on arrival only at a charger.</param>
internal sealed record LoggedStop(int Leg, DateTimeOffset ServiceEnds, double? KwhOnArrival, double? KwhAfterService);

/// <summary>The earliest time at which the driver can take one break.</summary>
/// <param name="AfterLeg">The leg at whose end it is taken. Null if it comes before the first leg.</param>
internal sealed record LoggedBreak(int? AfterLeg, DateTimeOffset From, DateTimeOffset Until);
