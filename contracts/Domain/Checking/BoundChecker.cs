using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Computes the bound on profit or pollution that a <see cref="Certificate"/> proves, from the scenario alone and without a solver.
/// </summary>
/// <remarks>
/// The bound is Lagrangian. No plan's value exceeds Σ bays × bay price + Σ the most that whole loads within each tonnage limit can pay + Σ
/// trucks × the value of the fleet's best tour after paying those prices. The number of trucks is the most allowed if that tour's value is
/// positive, and the fewest allowed otherwise.
/// </remarks>
public static class BoundChecker
{
    /// <summary>An upper bound on the carrier's profit under the scheme, in the scenario's currency.</summary>
    /// <param name="excused">The demand that a plan may leave unserved. The bound does not cover plans that leave more of any demand row.</param>
    public static double MostProfit(Scenario scenario, RoadTable roads, Scheme scheme, Certificate certificate, IEnumerable<Shortfall> excused)
    {
        var facts = new ScenarioFacts(scenario, roads);
        return UpperBound(facts, certificate, excused, new DrivePricer(facts, scheme).Profit);
    }

    /// <summary>A lower bound on pollution, in the units of <see cref="PlanFigures.Pollution"/>.</summary>
    /// <param name="excused">The demand that a plan may leave unserved. The bound does not cover plans that leave more of any demand row.</param>
    public static double LeastPollution(Scenario scenario, RoadTable roads, Certificate certificate, IEnumerable<Shortfall> excused)
    {
        var facts = new ScenarioFacts(scenario, roads);
        var pricer = new DrivePricer(facts, Scheme.Market);
        return Math.Max(0, -UpperBound(facts, certificate, excused, drive => -pricer.Pollution(drive)));
    }

    /// <summary>An upper bound on profit at the market fee less <paramref name="price"/> × pollution.</summary>
    /// <param name="excused">The demand that a plan may leave unserved. The bound does not cover plans that leave more of any demand row.</param>
    public static double MostProfitLessPollution(
        Scenario scenario, RoadTable roads, double price, Certificate certificate, IEnumerable<Shortfall> excused)
    {
        var facts = new ScenarioFacts(scenario, roads);
        var pricer = new DrivePricer(facts, Scheme.Market);
        return UpperBound(facts, certificate, excused, drive => pricer.Profit(drive) - price * pricer.Pollution(drive));
    }

    private static double UpperBound(ScenarioFacts facts, Certificate certificate, IEnumerable<Shortfall> excused, Func<Drive, double> value)
    {
        var fleets = facts.Scenario.Fleets;
        var leaves = Leaves(certificate, fleets.ToDictionary(fleet => fleet.Id, fleet => new TruckRange(0, fleet.Trucks)))
            .Select(leaf => new PricedLeaf(
                leaf.Trucks,
                new PricedBays(facts, leaf.Prices),
                new PricedQuotas(facts, leaf.Prices, excused, fleets.Where(fleet => leaf.Trucks[fleet.Id].Most > 0))))
            .ToList();

        // Fleet by fleet, so that each one's graph is built once for all leaves, and only one is in memory.
        var (tourTerms, tourSizes) = (new double[leaves.Count], new double[leaves.Count]);
        foreach (var fleet in fleets.Where(fleet => leaves.Exists(leaf => leaf.Trucks[fleet.Id].Most > 0)))
        {
            var graph = new TourGraph(facts, fleet, new FleetMoves(facts, fleet, value));
            var withBattery = BatteryRule.HasBattery(fleet) ? new BestBatteryTour(facts, fleet, graph) : null;
            foreach (var (index, leaf) in leaves.Index().Where(leaf => leaf.Item.Trucks[fleet.Id].Most > 0))
            {
                var (trucks, values, prices) = (leaf.Trucks[fleet.Id], graph.Moves.NetValues(leaf.Quotas), graph.ArrivalPrices(leaf.Bays));

                // If every truck may stay at home, it does not matter how much the best tour loses.
                var best = withBattery?.Value(values, prices, floor: trucks.Fewest == 0 ? 0 : double.NegativeInfinity)
                    ?? BestTour.Value(graph, values, prices);
                var count = best > 0 ? trucks.Most : trucks.Fewest;
                tourTerms[index] += count > 0 ? count * best : 0;
                tourSizes[index] += double.IsFinite(best) ? count * Math.Abs(best) : 0;
            }
        }

        return leaves.Select((leaf, index) => leaf.Bays.BoundTerm + leaf.Quotas.BoundTerm + tourTerms[index]
                + Multiplier.RoundingAllowance(leaf.Bays.BoundTerm + leaf.Quotas.Size + tourSizes[index]))
            .Aggregate(double.NegativeInfinity, Math.Max);
    }

    /// <summary>The ends of the certificate's branches, less those that no plan can be in.</summary>
    private static IEnumerable<Leaf> Leaves(Certificate node, Dictionary<string, TruckRange> trucks) =>
        trucks.Values.Any(range => range.Fewest > range.Most) ? []
        : node.Branch is not { } branch || !trucks.TryGetValue(branch.Fleet, out var range) ? [new Leaf(node, trucks)]
        : Leaves(branch.Fewer, new(trucks) { [branch.Fleet] = range with { Most = Math.Min(range.Most, branch.AtMost) } })
            .Concat(Leaves(branch.More, new(trucks) { [branch.Fleet] = range with { Fewest = Math.Max(range.Fewest, branch.AtMost + 1L) } }));

    private sealed record TruckRange(long Fewest, long Most);

    private sealed record Leaf(Certificate Prices, Dictionary<string, TruckRange> Trucks);

    private sealed record PricedLeaf(Dictionary<string, TruckRange> Trucks, PricedBays Bays, PricedQuotas Quotas);
}
