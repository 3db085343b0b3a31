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
            // The bound is valid only if the multipliers of upper limits are not negative, so a negative price counts as zero.
            var given = listed[site.Id].FirstOrDefault([]);
            prices[site.Id] =
            [
                .. Enumerable.Range(0, facts.Settings.Horizon()).Select(interval =>
                    site.TrucksPerInterval > 0 && facts.IsOpen(site, facts.TimeAt(interval))
                        ? Math.Max(0, given.ElementAtOrDefault(interval))
                        : double.PositiveInfinity),
            ];
            BoundTerm += site.TrucksPerInterval * prices[site.Id].Where(double.IsFinite).Sum();
        }
    }

    /// <summary>The bays' term in the bound: Σ bays × price, over all sites and open intervals.</summary>
    public double BoundTerm { get; }

    /// <summary>The site's price for each arrival interval. Infinite where no truck may arrive.</summary>
    public double[] At(Site site) => prices[site.Id];
}
