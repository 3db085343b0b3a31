using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Prices a posting's payments again from their tickets and scheme. It shares no arithmetic with the settlement.</summary>
internal sealed class PostingCheck(DayTerms terms)
{
    private readonly Dictionary<(string, string, string), double> fees =
        terms.Scheme.Fees.ToDictionary(fee => (fee.Facility, fee.Fleet, fee.Material), fee => fee.PerTonne);

    private readonly HashSet<string> materials =
        [.. terms.Materials, .. terms.Scheme.Fees.Select(fee => fee.Material), .. terms.Day.Settings.MarketFees.Keys];

    /// <summary>Follows postings in turn, and loads their terms only when those change.</summary>
    public static async IAsyncEnumerable<(Posting Posting, IEnumerable<string> Faults)> Each(
        IEnumerable<ClosedPosting> listed, IDocumentSource documents)
    {
        var check = default((StoredTerms Terms, PostingCheck Prices));
        foreach (var id in listed.Select(each => each.PostingId).Distinct())
        {
            var posting = await documents.Get<Posting>(id);
            check = check.Terms == posting.Terms
                ? check
                : (posting.Terms, new PostingCheck(await (posting.Terms with { PlanId = null }).Load(documents)));
            yield return (posting, check.Prices.Faults(posting));
        }
    }

    public IEnumerable<string> Faults(Posting posting)
    {
        foreach (var entry in posting.Tickets.Where(entry => entry.Status == TicketStatus.Paid))
        {
            if (Price(entry.Ticket, entry.Fleet ?? "", posting.Format) is var due && due != entry.Price)
            {
                yield return $"ticket {entry.Reference} is paid {entry.Price?.Subsidy:N2}, and its scheme gives {due?.Subsidy:N2}";
            }

            if (entry is { Ruling: null } and ({ Hold: not null } or { Ticket.Flaws: not null }))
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

    private TicketPrice? Price(Ticket ticket, string fleet, int format)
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
        var owed = format == 0 ? Round(atFee) : Round(atMarket) - Round(atMarket - atFee);
        return new TicketPrice(market, fee, km, owed, Round(atMarket - atFee), Round(atMarket - atFee + km * bonus));
    }
}
