using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>
/// Traffic by time of day. A minute on the clock covers 1 / factor of a minute of the road's free-flow time, so a leg's duration, cost and
/// fuel depend on its departure. It is cut into pieces within which they do not.
/// </summary>
internal sealed class TrafficRule : ILegRule
{
    private readonly LegPricer pricer;
    private readonly Scenario scenario;
    private readonly DateTimeOffset start;
    private readonly Dictionary<(string, string), Road> roads;
    private readonly double[] factors;
    private readonly Disruption[] slowdowns;

    // The free-flow minutes that have been covered by the start of each minute of the shift.
    private readonly double[] covered = new double[ShiftClock.Minutes + 1];

    public TrafficRule(Scenario scenario, ShiftClock clock)
    {
        (this.scenario, pricer) = (scenario, new LegPricer(scenario));
        roads = scenario.Roads!.Roads.ToDictionary(road => (road.From, road.To));
        slowdowns = [.. (scenario.Replan?.Disruptions ?? []).Where(change => change.Kind == DisruptionKind.Slowdown)];
        start = scenario.ShiftStart();
        factors =
        [
            .. Enumerable.Range(0, ShiftClock.Minutes).Select(minute =>
                scenario.Settings.Traffic.Where(period => clock.IsWithin(period.Between, minute)).Max(period => (double?)period.Factor) ?? 1),
        ];
        for (var minute = 0; minute < ShiftClock.Minutes; minute++)
        {
            covered[minute + 1] = covered[minute] + 1 / factors[minute];
        }
    }

    public IEnumerable<Leg> Apply(Leg leg)
    {
        if (scenario.Settings.Traffic.Count + slowdowns.Length == 0)
        {
            return [leg];
        }

        // Fuel follows the mean speed, so a diesel leg needs a piece for each driving time, and any other only for each number of intervals.
        var (freeFlow, burnsFuel) = (FreeFlowMinutes(leg), scenario.Fleets[leg.Fleet].Power == Power.Diesel);
        return leg.SplitBy<(int, double)>(departure => DrivingMinutes(freeFlow, departure) is var minutes
                ? (pricer.WholeIntervals(minutes), burnsFuel ? Math.Round(minutes, 7) : 0)
                : null)
            .Select(each => pricer.Price(each.Piece, DrivingMinutes(freeFlow, each.Piece.FirstDeparture)));
    }

    /// <summary>The leg as it is at one departure, which may lie outside its window.</summary>
    public Leg At(Leg leg, int departure) => pricer.Price(leg, DrivingMinutes(FreeFlowMinutes(leg), departure));

    public Road? RoadBetween(string from, string to) => roads.TryGetValue((from, to), out var road) ? road : null;

    private double FreeFlowMinutes(Leg leg) => pricer.FreeFlowMinutes(roads[(scenario.Sites[leg.From].Id, scenario.Sites[leg.To].Id)]);

    private double DrivingMinutes(double freeFlow, int departure)
    {
        var leaves = departure * scenario.Settings.IntervalMinutes % ShiftClock.Minutes;
        var target = covered[leaves] + (slowdowns.Length == 0 ? freeFlow : freeFlow * SlowdownAt(departure));
        var cycles = Math.Floor(target / covered[^1]);
        target -= cycles * covered[^1];
        var minute = Math.Clamp(Array.BinarySearch(covered, target) is var found && found >= 0 ? found : ~found - 1, 0, ShiftClock.Minutes - 1);
        return cycles * ShiftClock.Minutes + minute - leaves + (target - covered[minute]) * factors[minute];
    }

    private double SlowdownAt(int departure) =>
        slowdowns.Where(slow => slow.HoldsAt(start.AddMinutes(departure * scenario.Settings.IntervalMinutes))).Max(slow => slow.Factor) ?? 1;
}
