using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Settlement;

namespace CwPipeline.Reporting.Audit;

/// <summary>Prices a posting's payments again from their tickets and scheme. It shares no arithmetic with the settlement.</summary>
internal sealed class PostingCheck(DayTerms terms)
{
    private readonly Dictionary<(string, string, string), double> fees =
        terms.Scheme.Fees.ToDictionary(fee => (fee.Facility, fee.Fleet, fee.Material), fee => fee.PerTonne);

    private readonly HashSet<string> materials =
        [.. terms.Day.Materials(), .. terms.Scheme.Fees.Select(fee => fee.Material), .. terms.Day.Settings.MarketFees.Keys];

    public IEnumerable<string> Faults(Posting posting)
    {
        foreach (var entry in posting.Tickets.Where(entry => entry.Status == TicketStatus.Paid))
        {
            if (Price(entry.Ticket, entry.Fleet ?? "") is var due && due != entry.Price)
            {
                yield return $"ticket {entry.Reference} is paid {entry.Price?.Subsidy:N2}, and its scheme gives {due?.Subsidy:N2}";
            }

            if (entry is { Hold: not null, Ruling: null })
            {
                yield return $"ticket {entry.Reference} was held, and is paid though nobody released it";
            }
        }

        foreach (var entry in posting.Charges)
        {
            var due = Round(entry.Km * terms.Scheme.Charges.Where(charge => charge.Fleet == entry.Fleet).Sum(charge => (decimal)charge.PerKm));
            if (due != entry.Charge)
            {
                yield return $"the truck {entry.Truck} is charged {entry.Charge:N2} on {posting.Date:O}, and its scheme gives {due:N2}";
            }
        }
    }

    private static decimal Round(decimal money) => decimal.Round(money, 2, MidpointRounding.AwayFromZero);

    private TicketPrice? Price(Ticket ticket, string fleet)
    {
        if (!terms.Sites.TryGetValue(ticket.Site, out var site) || ticket.Material is not { } named)
        {
            return null;
        }

        var material = !materials.Contains(named) && materials.Contains(Demand.DefaultMaterial) ? Demand.DefaultMaterial : named;
        var market = site.Kind == SiteKind.Facility ? (decimal)terms.Day.Settings.MarketFeeAt(site, material) : 0;
        var fee = fees.TryGetValue((site.Id, fleet, material), out var listed) ? (decimal)listed : market;
        var bonus = terms.Scheme.Bonuses.Where(row => row.Fleet == fleet).Sum(row => (decimal)row.PerLoadedKm);
        var km = bonus == 0 || ticket.From is null ? 0 : (decimal)(terms.Between[ticket.From, site.Id]?.Km ?? 0);
        var (atMarket, atFee) = (market * ticket.Tonnes, fee * ticket.Tonnes);
        return new TicketPrice(market, fee, km, Round(atFee), Round(atMarket - atFee), Round(atMarket - atFee + km * bonus));
    }
}
