using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Works out the bound that a certificate proves, straight from the scenario and without solving anything. No plan is worth more than
/// Σ bays × price + Σ the most that each quota's whole loads can pay + Σ trucks × max(0, the fleet's best tour after paying those prices).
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
        var (bays, quotas) = (new PricedBays(book, certificate), new PricedQuotas(book, certificate, excused));
        return bays.Worth + quotas.Worth + book.Scenario.Fleets.Where(fleet => fleet.Trucks > 0).Sum(fleet =>
            fleet.Trucks * Math.Max(0, BestTour.Value(book, fleet, bays, drive => value(drive) - quotas.PriceOf(drive))));
    }
}
