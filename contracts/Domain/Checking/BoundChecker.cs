using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Works out the bound that a certificate proves, straight from the scenario and without solving anything. No plan is worth more than
/// Σ bays × price + Σ the most that each quota's whole loads can pay + Σ trucks × the fleet's best tour after paying those prices,
/// with as many trucks as may go out if that tour gains, and as few as must if it loses.
/// </summary>
public static class BoundChecker
{
    /// <summary>No plan earns more, unless it leaves more unserved somewhere than <paramref name="excused"/>.</summary>
    public static double MostProfit(Scenario scenario, RoadTable roads, Scheme scheme, Certificate certificate, IEnumerable<Shortfall> excused)
    {
        var book = new Rulebook(scenario, roads);
        return MostValue(book, certificate, excused, new Tariff(book, scheme).Profit);
    }

    /// <summary>No plan pollutes less, unless it leaves more unserved somewhere than <paramref name="excused"/>.</summary>
    public static double LeastPollution(Scenario scenario, RoadTable roads, Certificate certificate, IEnumerable<Shortfall> excused)
    {
        var book = new Rulebook(scenario, roads);
        var tariff = new Tariff(book, Scheme.Market);
        return Math.Max(0, -MostValue(book, certificate, excused, drive => -tariff.Pollution(drive)));
    }

    private static double MostValue(Rulebook book, Certificate certificate, IEnumerable<Shortfall> excused, Func<Drive, double> value)
    {
        return Within(certificate, book.Scenario.Fleets.ToDictionary(fleet => fleet.Id, fleet => (Fewest: 0L, Most: (long)fleet.Trucks)));

        double Within(Certificate part, Dictionary<string, (long Fewest, long Most)> trucks)
        {
            if (trucks.Values.Any(range => range.Fewest > range.Most))
            {
                return double.NegativeInfinity;
            }

            if (part.Branch is { } branch && trucks.TryGetValue(branch.Fleet, out var both))
            {
                return Math.Max(
                    Within(branch.Fewer, new(trucks) { [branch.Fleet] = (both.Fewest, Math.Min(both.Most, branch.AtMost)) }),
                    Within(branch.More, new(trucks) { [branch.Fleet] = (Math.Max(both.Fewest, branch.AtMost + 1L), both.Most) }));
            }

            var fleets = book.Scenario.Fleets.Where(fleet => trucks[fleet.Id].Most > 0).ToList();
            var (bays, quotas) = (new PricedBays(book, part), new PricedQuotas(book, part, excused, fleets));
            return bays.Worth + quotas.Worth + (
                from fleet in fleets
                let best = BestTour.Value(book, fleet, bays, drive => value(drive) - quotas.PriceOf(drive))
                let count = best > 0 ? trucks[fleet.Id].Most : trucks[fleet.Id].Fewest
                select count > 0 ? count * best : 0).Sum();
        }
    }
}
