using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>A certificate's prices on loading bays, by site and interval: the Lagrange multipliers of the bay limits.</summary>
internal sealed class PricedBays
{
    private readonly Dictionary<string, double[]> prices = [];

    public PricedBays(ScenarioFacts facts, Certificate certificate)
    {
        var listed = certificate.Bays.ToLookup(bays => bays.Site, bays => bays.ByArrival);
        foreach (var site in facts.Scenario.Sites.Where(site => site.Kind != SiteKind.Depot))
        {
            var byInterval = ByInterval(facts, site, listed[site.Id].FirstOrDefault([]));
            BoundTerm += site.TrucksPerInterval * byInterval.Where(double.IsFinite).Sum();
            prices[site.Id] = ByArrival(byInterval, facts.ServiceIntervals(site));
        }
    }

    /// <summary>The bays' term in the bound: Σ bays × price, over all sites and open intervals.</summary>
    public double BoundTerm { get; }

    /// <summary>By interval, up to the end of the shift itself, what an arrival pays for all of its service. Infinite where none may come.</summary>
    public double[] At(Site site) => prices[site.Id];

    private static double[] ByInterval(ScenarioFacts facts, Site site, IReadOnlyList<double> given)
    {
        var prices = new double[facts.Settings.Horizon()];
        for (var interval = 0; interval < prices.Length; interval++)
        {
            // The bound is valid only if the multiplier of an upper limit is not negative.
            prices[interval] = site.TrucksPerInterval <= 0 || !facts.IsOpen(site, facts.TimeAt(interval)) ? double.PositiveInfinity
                : interval < given.Count ? Math.Max(0, Multiplier.OrZero(given[interval]))
                : 0;
        }

        return prices;
    }

    private static double[] ByArrival(double[] byInterval, int service)
    {
        var sums = new double[byInterval.Length + 1];
        for (var arrival = 0; arrival < sums.Length; arrival++)
        {
            for (var interval = arrival; interval < arrival + service && double.IsFinite(sums[arrival]); interval++)
            {
                sums[arrival] += interval < byInterval.Length ? byInterval[interval] : double.PositiveInfinity;
            }
        }

        return sums;
    }
}
