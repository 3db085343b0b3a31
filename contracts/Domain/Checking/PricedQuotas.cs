using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// A certificate's prices on quotas. A quota is any limit on tonnage: a demand row, a facility's daily intake, or the stock of a material
/// that facilities may send to backfill.
/// </summary>
internal sealed class PricedQuotas
{
    private readonly Dictionary<(string? Site, string? Material), (long MostKg, TonnagePrice Price)> quotas = [];
    private readonly long mainKg;

    /// <param name="fleets">The fleets that may send out a truck.</param>
    public PricedQuotas(ScenarioFacts facts, Certificate certificate, IEnumerable<Shortfall> excused, IEnumerable<Fleet> fleets)
    {
        mainKg = Kg(certificate.MainPayload);
        var listed = certificate.Tonnage.ToLookup(price => (price.Site, price.Material));
        var unserved = excused.ToLookup(row => (row.Site, row.Material), row => row.Tonnes);
        Dictionary<(string? Carrier, string? Material), (bool HasMain, ReachableWeights Others)> loads = [];

        BoundTerm = facts.Scenario.Demand.Where(row => row.Tonnes > 0).Sum(row =>
                AddQuota(row.Site, row.Material, row.Tonnes - unserved[(row.Site, row.Material)].DefaultIfEmpty().Max(), facts.MaxTonnes(row)))
            + facts.Scenario.Sites.Where(site => site is { Kind: SiteKind.Facility, DailyLimit: not null })
                .Sum(site => AddQuota(site.Id, null, 0, site.DailyLimit!.Value))
            + facts.Scenario.Materials().Sum(material => AddQuota(null, material, 0, facts.StockAllowance(material)));

        // Records a quota, and returns the most that full loads within it can pay. For a fixed number of main-payload loads, the payment is
        // linear in the remaining tonnage, so only that tonnage's two extremes are tried.
        double AddQuota(string? site, string? material, double least, double most)
        {
            var (leastKg, mostKg) =
                ((long)Math.Ceiling((least - ScenarioFacts.Tolerance) * 1000), (long)Math.Floor((most + ScenarioFacts.Tolerance) * 1000));
            var price = listed[(site, material)].FirstOrDefault(new TonnagePrice(site, material, 0, 0));
            price = price with { PerMainTonne = Multiplier.OrZero(price.PerMainTonne), PerOtherTonne = Multiplier.OrZero(price.PerOtherTonne) };
            quotas[(site, material)] = (mostKg, price);
            Size += Math.Abs(most) * Math.Max(Math.Abs(price.PerMainTonne), Math.Abs(price.PerOtherTonne));
            var (hasMain, others) = LoadsWithin(site is null ? null : facts.Sites[site], material);
            var maxPayment = double.NegativeInfinity;
            for (var kg = 0L; kg <= (hasMain ? mostKg : 0); kg += Math.Max(1, mainKg))
            {
                if (others.Between(leastKg - kg, mostKg - kg) is var (low, high))
                {
                    maxPayment = Math.Max(
                        maxPayment, (kg * price.PerMainTonne + Math.Max(low * price.PerOtherTonne, high * price.PerOtherTonne)) / 1000);
                }
            }

            return maxPayment;
        }

        // The payloads of the fleets that may move a quota's tonnes. Only at production are they all loaded at the quota's own site.
        (bool HasMain, ReachableWeights Others) LoadsWithin(Site? site, string? material)
        {
            var source = site?.Kind == SiteKind.Production ? site : null;
            if (!loads.TryGetValue((source?.Carrier, material), out var known))
            {
                var payloads = fleets
                    .Where(fleet => material is null || FleetRules.Carries(fleet, material))
                    .Where(fleet => source is null || FleetRules.MayLoad(fleet, source))
                    .Select(fleet => Kg(fleet.Payload)).ToHashSet();
                loads[(source?.Carrier, material)] = known = (payloads.Remove(mainKg), new ReachableWeights(payloads));
            }

            return known;
        }
    }

    /// <summary>The quotas' term in the bound: the sum of the most that full loads within each quota can pay.</summary>
    public double BoundTerm { get; }

    /// <summary>The most that any plan's loads can pay and be paid, with no sign.</summary>
    public double Size { get; private set; }

    /// <summary>What the drive's load pays to the quotas at its two ends. Infinite if this load alone would exceed one.</summary>
    public double PriceOf(Drive drive) => !drive.IsLoaded ? 0
        : Price(drive.From.Kind == SiteKind.Facility ? null : drive.From.Id, drive.Material, drive.Tonnes)
            + Price(drive.To.Id, drive.To.Kind == SiteKind.Facility ? null : drive.Material, drive.Tonnes);

    private static long Kg(double tonnes) => (long)Math.Round(tonnes * 1000);

    private double Price(string? site, string? material, double tonnes) =>
        !quotas.TryGetValue((site, material), out var quota) ? 0
        : Kg(tonnes) > quota.MostKg ? double.PositiveInfinity
        : Kg(tonnes) / 1000.0 * (Kg(tonnes) == mainKg ? quota.Price.PerMainTonne : quota.Price.PerOtherTonne);
}
