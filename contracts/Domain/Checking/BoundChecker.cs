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

    private static double UpperBound(ScenarioFacts facts, Certificate certificate, IEnumerable<Shortfall> excused, Func<Drive, double> value)
    {
        return NodeBound(certificate, facts.Scenario.Fleets.ToDictionary(fleet => fleet.Id, fleet => (Fewest: 0L, Most: (long)fleet.Trucks)));

        double NodeBound(Certificate node, Dictionary<string, (long Fewest, long Most)> trucks)
        {
            if (trucks.Values.Any(range => range.Fewest > range.Most))
            {
                return double.NegativeInfinity;
            }

            if (node.Branch is { } branch && trucks.TryGetValue(branch.Fleet, out var parentRange))
            {
                return Math.Max(
                    NodeBound(branch.Fewer, new(trucks) { [branch.Fleet] = (parentRange.Fewest, Math.Min(parentRange.Most, branch.AtMost)) }),
                    NodeBound(branch.More, new(trucks) { [branch.Fleet] = (Math.Max(parentRange.Fewest, branch.AtMost + 1L), parentRange.Most) }));
            }

            var fleets = facts.Scenario.Fleets.Where(fleet => trucks[fleet.Id].Most > 0).ToList();
            var (bays, quotas) = (new PricedBays(facts, node), new PricedQuotas(facts, node, excused, fleets));
            return bays.BoundTerm + quotas.BoundTerm + (
                from fleet in fleets
                let best = BestTour.Value(facts, fleet, bays, drive => value(drive) - quotas.PriceOf(drive))
                let count = best > 0 ? trucks[fleet.Id].Most : trucks[fleet.Id].Fewest
                select count > 0 ? count * best : 0).Sum();
        }
    }
}
