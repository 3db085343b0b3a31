using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>A certificate's prices on tonnage: the demand rows, the facilities' intake limits and the materials' stock limits.</summary>
internal sealed class PricedQuotas
{
    private readonly Dictionary<(string? Site, string? Material), (long MostKg, TonnagePrice Price)> quotas = [];
    private readonly long mainKg;

    /// <param name="fleets">Those that may send out a truck.</param>
    public PricedQuotas(Rulebook book, Certificate certificate, IEnumerable<Shortfall> excused, IEnumerable<Fleet> fleets)
    {
        mainKg = Kg(certificate.MainPayload);
        var listed = certificate.Tonnage.ToLookup(price => (price.Site, price.Material));
        var unserved = excused.ToLookup(row => (row.Site, row.Material), row => row.Tonnes);
        var payloads = fleets.Select(fleet => Kg(fleet.Payload)).ToHashSet();
        var (hasMain, others) = (payloads.Remove(mainKg), new LoadSums(payloads));

        Worth = book.Scenario.Demand.Where(row => row.Tonnes > 0).Sum(row =>
                Add(row.Site, row.Material, row.Tonnes - unserved[(row.Site, row.Material)].DefaultIfEmpty().Max(), book.MostTonnes(row)))
            + book.Scenario.Sites.Where(site => site is { Kind: SiteKind.Facility, DailyLimit: not null })
                .Sum(site => Add(site.Id, null, 0, site.DailyLimit!.Value))
            + book.Scenario.Materials().Sum(material => Add(null, material, 0, book.StockAllowance(material)));

        // For each number of main loads, the price is linear in the other tonnage, so only its least and most matter.
        double Add(string? site, string? material, double least, double most)
        {
            var (leastKg, mostKg) = ((long)Math.Ceiling((least - Rulebook.Slack) * 1000), (long)Math.Floor((most + Rulebook.Slack) * 1000));
            var price = listed[(site, material)].FirstOrDefault(new TonnagePrice(site, material, 0, 0));
            quotas[(site, material)] = (mostKg, price);
            var worth = double.NegativeInfinity;
            for (var kg = 0L; kg <= (hasMain ? mostKg : 0); kg += Math.Max(1, mainKg))
            {
                if (others.Between(leastKg - kg, mostKg - kg) is var (low, high))
                {
                    worth = Math.Max(worth, (kg * price.PerMainTonne + Math.Max(low * price.PerOtherTonne, high * price.PerOtherTonne)) / 1000);
                }
            }

            return worth;
        }
    }

    /// <summary>The most that whole loads within the quotas could pay.</summary>
    public double Worth { get; }

    /// <summary>What the drive's load pays. Infinite if it alone would overfill a quota.</summary>
    public double PriceOf(Drive drive) => !drive.IsLoaded ? 0
        : Price(drive.From.Kind == SiteKind.Facility ? null : drive.From.Id, drive.Material, drive.Tonnes)
            + Price(drive.To.Id, drive.To.Kind == SiteKind.Facility ? null : drive.Material, drive.Tonnes);

    private static long Kg(double tonnes) => (long)Math.Round(tonnes * 1000);

    private double Price(string? site, string? material, double tonnes) =>
        !quotas.TryGetValue((site, material), out var quota) ? 0
        : Kg(tonnes) > quota.MostKg ? double.PositiveInfinity
        : tonnes * (Kg(tonnes) == mainKg ? quota.Price.PerMainTonne : quota.Price.PerOtherTonne);
}
