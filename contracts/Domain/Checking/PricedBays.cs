using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>A certificate's prices on bays.</summary>
internal sealed class PricedBays
{
    private readonly Dictionary<string, double[]> prices = [];

    public PricedBays(Rulebook book, Certificate certificate)
    {
        var listed = certificate.Bays.ToLookup(bays => bays.Site, bays => bays.ByArrival);
        foreach (var site in book.Scenario.Sites.Where(site => site.Kind != SiteKind.Depot))
        {
            // A price below zero on a limit would prove nothing, so it counts as zero.
            var given = listed[site.Id].FirstOrDefault([]);
            prices[site.Id] =
            [
                .. Enumerable.Range(0, book.Settings.Horizon()).Select(interval =>
                    site.TrucksPerInterval > 0 && book.IsOpen(site, book.TimeAt(interval))
                        ? Math.Max(0, given.ElementAtOrDefault(interval))
                        : double.PositiveInfinity),
            ];
            Worth += site.TrucksPerInterval * prices[site.Id].Where(double.IsFinite).Sum();
        }
    }

    /// <summary>What all bays would pay if every one were used.</summary>
    public double Worth { get; }

    /// <summary>By the interval of arrival. Infinite where no truck may arrive.</summary>
    public double[] At(Site site) => prices[site.Id];
}
