using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Settlement;

/// <summary>Prices a load by the day's scheme, in decimals.</summary>
internal sealed class TicketPricer(DayTerms terms)
{
    private readonly OrderedDictionary<RateKey, double> rates = terms.Scheme.Rates();

    private readonly HashSet<string> materials =
        [.. terms.Materials, .. terms.Scheme.Fees.Select(fee => fee.Material), .. terms.Day.Settings.MarketFees.Keys];

    /// <summary>A weighbridge names every load's material, even in a city that plans them all as mixed waste.</summary>
    public string PricedAs(string material) =>
        materials.Contains(material) || !materials.Contains(Demand.DefaultMaterial) ? material : Demand.DefaultMaterial;

    /// <summary>Whether the city plans or prices this material by name.</summary>
    public bool Knows(string material) => materials.Contains(material);

    /// <summary>Null for a ticket that lacks something that a payment needs.</summary>
    public TicketPrice? Price(Ticket ticket, string? fleet)
    {
        if (fleet is null || ticket is not { Tonnes: > 0, HasNoTime: false, Material: { } named }
            || !terms.Sites.TryGetValue(ticket.Site, out var site))
        {
            return null;
        }

        var material = PricedAs(named);
        var market = site.Kind == SiteKind.Facility ? terms.Day.Settings.MarketFeeAt(site, material) : 0;
        var fee = (decimal)rates.GetValueOrDefault(new RateKey(RateKind.Fee, fleet, site.Id, material), market);
        var bonus = (decimal)rates.GetValueOrDefault(new RateKey(RateKind.Bonus, fleet));
        var km = bonus > 0 && ticket.From is { } from ? (decimal)(terms.Between[from, site.Id]?.Km ?? 0) : 0;
        var rebate = ((decimal)market - fee) * ticket.Tonnes;
        var fees = Amounts.Cents((decimal)market * ticket.Tonnes) - Amounts.Cents(rebate);
        return new TicketPrice((decimal)market, fee, km, fees, Amounts.Cents(rebate), Amounts.Cents(rebate + bonus * km));
    }

    public bool PaysBonusTo(string fleet) => rates.GetValueOrDefault(new RateKey(RateKind.Bonus, fleet)) > 0;

    public decimal ChargePerKm(string fleet) => (decimal)rates.GetValueOrDefault(new RateKey(RateKind.Charge, fleet));
}
